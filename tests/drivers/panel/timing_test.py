# SPDX-License-Identifier: MIT
"""A panel-timing node is used up to each of the datasheet's limits, and refused one step beyond."""
import unittest

from harness.driver import DriverTest

NAMES = ("clock-frequency hactive hfront-porch hsync-len hback-porch "
         "vactive vfront-porch vsync-len vback-porch").split()

# For each board, a timing with everything at its lower limit, and one at its upper limit.
CORNERS = {
    "ltk080ftnlm29": ((52000000, 1024, 40, 10, 40, 768, 4, 2, 4), (71000000, 1024, 216, 20, 140, 768, 54, 3, 20)),
    "atm1010l1": ((66300000, 1280, 12, 2, 86, 800, 1, 2, 21), (78900000, 1280, 132, 40, 48, 800, 49, 20, 3)),
    "pt1076104a": ((55000000, 1024, 38, 4, 38, 768, 1, 1, 0), (75000000, 1024, 384, 8, 384, 768, 90, 2, 90)),
    "pv035hv-rgb18": ((10000000, 320, 3, 3, 3, 480, 2, 1, 2), (20000000, 320, 150, 10, 150, 480, 10, 4, 10)),
}
LOW, HIGH = 0, 1

# A corner, what is added to it, and the complaint.
BEYOND = [
    ("ltk080ftnlm29", LOW, {"clock-frequency": -1}, "clock-frequency is 51999999, outside 52000000..71000000"),
    ("ltk080ftnlm29", HIGH, {"clock-frequency": 1}, "clock-frequency is 71000001"),
    ("ltk080ftnlm29", LOW, {"hfront-porch": -1}, "htotal is 1113, outside 1114..1400"),
    ("ltk080ftnlm29", HIGH, {"hback-porch": 1}, "htotal is 1401"),
    ("ltk080ftnlm29", LOW, {"vfront-porch": -1}, "vtotal is 777, outside 778..845"),
    ("ltk080ftnlm29", HIGH, {"vsync-len": 1}, "vtotal is 846"),
    ("atm1010l1", LOW, {"clock-frequency": -1}, "clock-frequency is 66299999"),
    ("atm1010l1", HIGH, {"clock-frequency": 1}, "clock-frequency is 78900001"),
    ("atm1010l1", LOW, {"clock-frequency": 72400 - 66300000}, "this looks like kHz"),
    ("atm1010l1", LOW, {"hfront-porch": -1}, "hfront-porch is 11, outside 12..132"),
    ("atm1010l1", HIGH, {"hsync-len": 1, "hback-porch": -1}, "hsync-len is 41, outside 2..40"),
    ("atm1010l1", LOW, {"hsync-len": 18, "hback-porch": 2}, "includes the pulse: write hback-porch = <68>"),
    ("atm1010l1", HIGH, {"vback-porch": -1}, "vback-porch with the pulse is 22, outside 23..23"),
    ("atm1010l1", HIGH, {"vfront-porch": 1}, "vfront-porch is 50, outside 1..49"),
    ("pt1076104a", LOW, {"clock-frequency": -1}, "clock-frequency is 54999999"),
    ("pt1076104a", HIGH, {"clock-frequency": 1}, "clock-frequency is 75000001"),
    ("pt1076104a", LOW, {"hfront-porch": -1}, "htotal is 1103, outside 1104..1800"),
    ("pt1076104a", HIGH, {"vfront-porch": 1}, "vtotal is 951, outside 770..950"),
    ("pt1076104a", HIGH, {"hsync-len": -8}, "hsync-len is 0"),
    ("pt1076104a", LOW, {"hactive": -224}, "hactive is 800, not 1024"),
    # In 32 bits, this sum would wrap to a valid total.
    ("pt1076104a", HIGH, {"hfront-porch": 2**32 - 400}, "htotal is 4294968696"),
    ("pv035hv-rgb18", HIGH, {"clock-frequency": 1}, "clock-frequency is 20000001"),
    ("pv035hv-rgb18", LOW, {"hback-porch": -1}, "hback-porch is 2"),
]


def node(values, extra=""):
    properties = " ".join(f"{name} = <{value}>;" for name, value in zip(NAMES, values))
    return f"panel-timing {{ {properties} {extra} }};"


class PanelTiming(DriverTest):
    def test_the_limits_themselves_reach_the_link(self):
        for board, corners in CORNERS.items():
            for values in corners:
                with self.subTest(board=board, values=values):
                    self.script(self.variant(board, f"&panel {{ {node(values)} }};"), "true", "--console")
                    video = self.trace.where("video", on=1)[0].fields
                    self.assertEqual(",".join((video["clock"], video["h"], video["v"])),
                                     ",".join(map(str, values)))

    def test_one_step_beyond_is_refused(self):
        def beyond(values, change):
            return node(value + change.get(name, 0) for name, value in zip(NAMES, values))

        self.assert_each_refused([(board, beyond(CORNERS[board][corner], change), message)
                                  for board, corner, change, message in BEYOND])

    def test_an_incomplete_node_and_flags_that_the_module_cannot_follow_are_refused(self):
        atm, rgb = CORNERS["atm1010l1"][LOW], CORNERS["pv035hv-rgb18"][LOW]
        self.assert_each_refused([("atm1010l1", node(atm[:-1]), "panel-timing is incomplete or malformed"),
                                  ("atm1010l1", node(atm, "interlaced;"), "interlaced, doublescan and doubleclk"),
                                  ("atm1010l1", node(atm, "de-active = <0>;"), "de-active must be 1"),
                                  ("pv035hv-rgb18", node(rgb, "pixelclk-active = <1>;"), "must be 0")])


if __name__ == "__main__":
    unittest.main()
