# SPDX-License-Identifier: MIT
"""What the LVDS drivers wait for, and what they do not."""
import shutil
import unittest

from harness import TOP
from harness.driver import MS, DriverTest


class OffTime(DriverTest):
    def test_only_the_remainder_is_waited(self):
        self.script("pt1076104a", """
            mark soon; blank; usleep 300000; unblank
            blank; usleep 600000; mark later; unblank
            second=$(cat /sys/class/rtc/rtc0/since_epoch)
            while [ $(cat /sys/class/rtc/rtc0/since_epoch) = $second ]; do usleep 20000; done
            mark suspended; suspend
            mark rebound; driver=$(readlink -f $PANEL/driver)
            echo panel >$driver/unbind; echo panel >$driver/bind; sleep 2
            mark end""", "--console")

        def off_time(mark):
            off, on = self.trace.after(mark).where("rail", name="vcc")[:2]
            return (on.time - off.time) / MS

        self.assertAlmostEqual(off_time("soon"), 500.5, delta=0.5)

        later = self.trace.after("later")
        self.assertLess(later.where("rail", name="vcc", on=1)[0].time - later[0].time, 5 * MS)

        # The mark is at a tick of the RTC, whose alarm comes two seconds later.
        self.assertAlmostEqual(off_time("suspended"), 1950, delta=150)

        self.assertGreaterEqual(off_time("rebound"), 500)

    def test_it_is_counted_from_probe_at_first(self):
        self.light("pt1076104a", "")
        probed = self.trace.where("pin", name="sel68", level=0)[0]
        power_on = self.trace.where("rail", name="vcc", on=1)[0]
        self.assertAlmostEqual((power_on.time - probed.time) / MS, 501, delta=1)


class Handover(DriverTest):
    def test_rails_from_the_boot_loader_are_held_and_then_go_off_in_order(self):
        order = ["vdd", "avdd", "vgl", "vgh", "vcom"]
        board = self.variant("ltk080ftnlm29", "".join(f"&reg_{rail} {{ regulator-boot-on; }};" for rail in order))
        # The regulator core turns unused rails off after 30 s.
        self.script(board, "sleep 40; mark modeset; modetest -M panelsim -s LVDS-1:1024x768; mark end")
        modeset = self.trace.after("modeset")
        switched = [(r.fields["name"], r.fields["on"]) for r in modeset.where("rail", backlight=0)]
        self.assertEqual(switched[:10], [(rail, "0") for rail in order[::-1]] + [(rail, "1") for rail in order])
        off, on = modeset.where("rail", name="vdd")[:2]
        self.assertGreaterEqual(on.time - off.time, 500 * MS)
        self.assertGreater(self.trace.where("pin", name="reset", level=0)[0].time,
                           modeset.where("rail", name="avdd")[0].time)

    def test_a_controller_that_makes_no_device_link_is_given_one(self):
        copy = shutil.copytree(TOP / "drivers", self.tmp / "copy/drivers").parent
        self.write("copy/Kbuild", "PANELKIT_VIRTUAL_BOARD := y\n" + (TOP / "Kbuild").read_text())
        sim = copy / "drivers/sim"
        source = (sim / "output.c").read_text()
        self.assertEqual(source.count("device_link_add("), 1)
        (sim / "output.c").write_text("#define NO_LINK(...) 1\n" + source.replace("device_link_add(", "NO_LINK("))
        for board in "pt1076104a", "pv035hv-rgb18":
            with self.subTest(board):
                self.script(board, "ls -d $PANEL/consumer:*", "--console", "--driver", copy)
                self.assertIn("display-controller", self.stdout)
                self.light(board, "", "--driver", copy, steps="first-light,suspend,rebind")


class FailedPowerOn(DriverTest):
    def test_the_rails_unwind_and_the_backlight_stays_dark(self):
        self.script("ltk080ftnlm29", """
            blank; mark failing
            echo 7 >/sys/module/panelkit_sim/parameters/fail_in; unblank
            mark again; blank; unblank; mark end""", "--console")
        failing = self.trace.after("failing")
        fault = failing.where("fault")[0].fields
        self.assertEqual((fault["operation"], fault["target"]), ("enable", "vgh"))
        self.assertEqual([(r.fields["name"], r.fields["on"]) for r in failing.where("rail")],
                         [("vdd", "1"), ("avdd", "1"), ("vgl", "1"), ("vgl", "0"), ("avdd", "0"), ("vdd", "0")])
        self.assertEqual(failing.where("pin", name="bl-en", level=1), [])
        self.assertIn("cannot enable vgh", self.log)
        self.assertEqual(len(self.trace.after("again").where("pin", name="bl-en", level=1)), 1)


if __name__ == "__main__":
    unittest.main()
