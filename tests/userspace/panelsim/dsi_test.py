# SPDX-License-Identifier: MIT
"""The AMOLED's DSI link."""
import json
import unittest

from harness.panelsim import PanelsimTest

# PV13904PY24G-C2 §B.2, row by row. It gives type 15h for 2Ah and 2Bh, which cannot hold their four parameters.
INIT_TABLE = [(0x15, "FE07"), (0x15, "1504"), (0x15, "FE00"), (0x15, "3500"), (0x15, "3A75"), (0x15, "51FF"),
              (0x39, "2A000E01D3"), (0x39, "2B000001C5"), (0x05, "11"), (0x05, "29")]
SET_MAXIMUM_RETURN_SIZE = 0x37


class Dsi(PanelsimTest):
    def test_the_bytes_are_the_datasheets_on_both_kinds_of_host(self):
        eager = self.variant("pv13904py24g-dsi", '&panel { format = "r5g6b5"; };')
        for board in (eager, ["pv13904py24g-dsi-lazy"]):
            run = self.run_boards(*board, "--steps", "first-light")
            self.assert_clean(run)
            records = run.records()
            lit = next(i for i, record in enumerate(records) if record.kind == "look")
            packets = [(int(r.fields["type"]), r.payload.hex().upper()) for r in records[:lit] if r.kind == "packet"]
            self.assertEqual(packets, [(SET_MAXIMUM_RETURN_SIZE, "0100"), *INIT_TABLE])

    def test_idle_mode_refreshes_at_15_hz(self):
        script = "echo 1 > /sys/bus/mipi-dsi/devices/dsi.0/idle_mode; panelctl check --json"
        checks = json.loads(self.exec("pv13904py24g-dsi", script, "--console").stdout)["checks"]
        (refresh,) = [check for check in checks if check["id"] == "timing.measured-refresh"]
        self.assertAlmostEqual(refresh["value"], 15, places=3)

    def test_the_hosts_phy_is_judged(self):
        for overrides, check in (("panelkit,hs-prepare-ps = <40000>;", "bus.hs-prepare"),
                                 ("panelkit,lane-rate-bps = <250000000>;", "bus.bandwidth"),
                                 ("panelkit,lane-rate-bps = <800000000>;", "bus.lane-rate")):
            run = self.run_boards(*self.variant("pv13904py24g-dsi", f"&panel_dsi {{ {overrides} }};"),
                                  "--steps", "first-light")
            self.assertEqual([c["id"] for c in run.broken()], [check])


if __name__ == "__main__":
    unittest.main()
