# SPDX-License-Identifier: MIT
"""Whenever a damaged tree leaves the booted panel unprobed or dark, 'panelctl check --dtb --strict' did not pass."""
import collections
import json
import random
import shutil
import subprocess
import unittest

from harness import SOAK, TOP, damage, mainline, no_guest
from harness.panelctl import panelctl
from harness.panelsim import PanelsimTest, panelsim

# Mainline's drivers alone, with a switch between the virtual board's rail and the panel.
MAINLINE = mainline.PANEL_LVDS + """
/ {
    reg_lcd: regulator-lcd {
        compatible = "regulator-fixed";
        regulator-name = "lcd";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&panel_gpio 20 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&reg_vcc>;
    };
};
&panel {
    power-supply = <&reg_lcd>;
    /delete-property/ vcc-supply;
    /delete-property/ sel68-gpios;
    /delete-property/ rpfi-gpios;
    panel-timing { de-active = <1>; };
};
&wiring {
    /delete-property/ sel68-line;
    /delete-property/ rpfi-line;
    sel68-tied = <0>;
    rpfi-tied = <0>;
};"""

# `lines` are the GPIOs without which the binding allows no board on this bus.
Board = collections.namedtuple("Board", "base changes lines")
BOARDS = {
    "mainline": Board("pt1076104a", MAINLINE, ()),
    "atm1010l1": Board("atm1010l1", "", ()),
    "ltk080ftnlm29": Board("ltk080ftnlm29", "", ()),
    "pv035hv-spi4": Board("pv035hv-spi4", "", ()),
    "pv035hv-rgb18": Board("pv035hv-rgb18", "", ()),
    "pv035hv-8080-18": Board("pv035hv-8080-18", "", ("reset-gpios", "dc-gpios", "wr-gpios", "db-gpios")),
    "pv13904py24g-dsi": Board("pv13904py24g-dsi", "", ("reset-gpios",)),
    "pv13904py24g-spi": Board("pv13904py24g-spi", "", ("reset-gpios", "dc-gpios")),
}
MACHINE = ("/cpus", "/memory", "/psci", "/timer", "/clock", "/interrupt-controller", "/serial", "/rtc", "/virtio",
           "/gpio/wiring")


def needs_the_schematic(board, fault, tree):
    """Whether the damaged tree is the right one for some other board, which no reader of trees can tell.

    The rule looks only at the damage, never at a verdict.
    """
    name = fault.name or ""
    gpio = name.endswith(("gpios", "gpio"))
    if fault.kind == "change" and (fault.path, name, fault.cell) == ("/backlight", "enable-gpios", 2):
        # These modules have bare LEDs, and the board's own driver for them may have either polarity.
        return board.base.startswith(("ltk080ftnlm29", "pv035hv"))
    if fault.kind == "change":
        # The pin may be on any line of its controller, and the module on any channel or chip select.
        on_spi = fault.path.startswith("/spi/") and fault.path.count("/") == 2
        return (gpio and fault.cell % 3 == 1) or (name, fault.cell) == ("pwms", 1) or (name == "reg" and on_spi)
    if fault.kind == "delete":
        # The pin may be soldered, and a regulator may hang on an input that is always on.
        return (gpio and name not in board.lines) or name == "vin-supply"
    if fault.kind == "retarget" and name.endswith("-supply") and "regulator-min-microvolt" in tree.get(fault.detail, {}):
        # Any regulator may feed a rail that takes its voltage. Those that do not are left to the unit tests.
        return True
    # Another SoC has other controllers, with other compatibles.
    return name == "compatible" and fault.kind == "misspell-value" and tree[fault.path][name].startswith(b"panelkit,")


class DamagedTrees(PanelsimTest):
    def compile(self, source):
        return subprocess.run(["dtc", "-q", "-o", "-"], input=source, capture_output=True, check=True).stdout

    def tree_of(self, board):
        includes = [f"-I{TOP}/dts/{folder}" for folder in ("boards", "panels", "include")]
        cpp = ["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", *includes, "-"]
        source = f'#include "{board.base}.dts"\n{board.changes}\n'.encode()
        return damage.read_blob(self.compile(subprocess.run(cpp, input=source, stdout=subprocess.PIPE, check=True).stdout))

    def passes(self, board, tree):
        blob = self.write("board.dtb", self.compile(damage.to_source(tree).encode()))
        done = panelctl("check", "--panel", board.base.split("-")[0], "--dtb", blob, "--strict")
        self.assertIn(done.returncode, (0, 1, 2), done.stderr)
        return done.returncode == 0

    def why_dark(self, board, tree):
        """Empty if the driver probes and the glass shows the right picture."""
        out = self.tmp / "out"
        done = panelsim("run", "--json", "--jobs", "1", "--out", out, "--steps", "first-light", "--panel",
                        board.base.split("-")[0], "--dts", self.write("board.dts", damage.to_source(tree)))
        shutil.rmtree(out, ignore_errors=True)
        checks = {check["id"]: check for check in json.loads(done.stdout).get("checks", [])}
        for needed in ("driver.probe", "driver.first-light", "picture.first-light"):
            if checks.get(needed, {}).get("status") != "pass":
                return f"{needed}: {checks.get(needed, {}).get('message', done.stderr[-300:] or 'not reached')}"
        return ""

    def faults(self):
        for name, board in BOARDS.items():
            tree = self.tree_of(board)
            idle = tuple(path for path, node in tree.items() if node.get("status") == b"disabled\0")
            paths = [path for path in tree if path and not path.startswith(MACHINE + idle)]
            for fault in damage.damages(tree, paths, lambda key: key.startswith("panelkit,")):
                if not needs_the_schematic(board, fault, tree):
                    yield name, board, fault

    def test_the_undamaged_trees_pass_and_light(self):
        for name, board in BOARDS.items():
            with self.subTest(name):
                tree = self.tree_of(board)
                self.assertEqual((self.passes(board, tree), self.why_dark(board, tree)), (True, ""))

    def test_no_dark_tree_passes(self):
        faults = list(self.faults())
        random.Random(1).shuffle(faults)
        # Only a tree that passes can break the rule, so most of the sample is of those.
        quota = {True: 22, False: 8}
        seen = collections.Counter()
        for name, board, fault in faults:
            if not SOAK and max(quota.values()) <= 0:
                break
            try:
                passed = self.passes(board, fault.tree)
            except subprocess.CalledProcessError:  # dtc refuses it, so no board can have this tree
                continue
            quota[passed] -= 1
            if not SOAK and quota[passed] < 0:
                continue
            dark = self.why_dark(board, fault.tree)
            seen["passed" if passed else "refused", "dark" if dark else "lit"] += 1
            with self.subTest(board=name, damage=fault[:5]):
                self.assertFalse(passed and dark, dark)
        print(f"of {len(faults)} damaged trees, booted: {dict(seen)}")
        self.assertTrue(seen["passed", "lit"] and seen["refused", "dark"], seen)

    @no_guest
    def test_every_virtual_board_passes(self):
        self.assertEqual(panelsim("boards", "--dtb", self.tmp).returncode, 0)
        blobs = sorted(self.tmp.glob("*.dtb"))
        self.assertEqual(len(blobs), len(list((TOP / "dts/boards").glob("*.dts"))))
        for blob in blobs:
            with self.subTest(blob.name):
                done = panelctl("check", "--dtb", blob, "--strict")
                self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
