# SPDX-License-Identifier: MIT
"""The other kernels, injected faults and repetition, on a sample. 'make soak' does it for every board."""
import subprocess
import unittest
from pathlib import Path

from harness import KERNELS, need_kernel, soak
from harness.panelsim import PanelsimTest, panelsim

SAMPLE = ("pt1076104a", "atm1010l1", "ltk080ftnlm29", "pv13904py24g-dsi", "pv13904py24g-spi",
          "pv035hv-spi3-8bit", "pv035hv-rgb18")


class Kernels(PanelsimTest):
    def assert_runs_on(self, kernel, version, *boards):
        run = self.run_boards(*boards, "--kernel", kernel, "--strict")
        self.assert_clean(run)
        for board in run.json["boards"]:
            self.assertRegex(run.log(board["name"]), "Linux version " + version)
            self.assertEqual(run.check("picture.rebind", board["name"])["status"], "pass")
            self.assertNotIn("frame buffer device", run.log(board["name"]), "there is a console without --console")
            if "spi" not in board["name"] and "8080" not in board["name"]:
                self.assertEqual(run.check("timing.measured-refresh", board["name"])["status"], "pass")

    def test_a_sample_on_debians_stock_kernels(self):
        sample = ("pt1076104a-6bit", "pv13904py24g-dsi-touch", "pv035hv-spi4", "pv035hv-rgb18")
        for kernel, version in ("debian", r"6\.12\.\S+-arm64"), ("debian-6.1", r"6\.1\.0-"), ("debian-5.10", r"5\.10\.0-"):
            with self.subTest(kernel):
                need_kernel(kernel)
                self.assert_runs_on(kernel, version, *sample)

    @soak
    def test_every_board_on_every_kernel(self):
        for kernel, version in ("5.10", r"5\.10\."), ("6.1", r"6\.1\."), ("latest", r"[7-9]\."), ("debian", r"6\.12\."):
            with self.subTest(kernel):
                self.assert_runs_on(kernel, version)

    def build_folder(self, edit=str):
        """As a BSP leaves one: links to what the guest kernel's has, and a configuration of its own."""
        built = Path(subprocess.check_output([KERNELS / "kernel.sh", "6.12"], text=True).strip())
        folder = self.write("bsp/.config", edit((built / ".config").read_text())).parent
        for path in built.iterdir():
            if not path.name.startswith("."):
                (folder / path.name).symlink_to(path)
        return folder

    def test_a_finished_build_folder_boots_as_it_is(self):
        folder = self.build_folder()
        before = sorted(folder.iterdir())
        self.assert_runs_on(folder, r"6\.12\.", "pt1076104a")
        self.assertEqual(sorted(folder.iterdir()), before)

    def test_a_build_folder_that_will_not_do_is_told_all_that_it_lacks(self):
        folder = self.build_folder(lambda text: text.replace("CONFIG_PWM=y", "CONFIG_CMDLINE_FORCE=y")
                                   .replace("CONFIG_BUG=y", "").replace("CONFIG_DRM_MIPI_DSI=y", ""))
        done = panelsim("exec", "pt1076104a", "--kernel", folder, "--", "true", cwd=self.tmp)
        self.assertEqual(done.returncode, 2)
        self.assertIn("It needs: CONFIG_BUG=y CONFIG_PWM=y CONFIG_DRM_MIPI_DSI=y CONFIG_CMDLINE_FORCE=n\n", done.stderr)
        (folder / ".config").write_text("")
        self.assertIn("It needs: CONFIG_ARM64=y", self.run_boards("pt1076104a", "--kernel", folder).stderr)
        (folder / "Module.symvers").unlink()
        self.assertIn("has no Module.symvers", self.run_boards("pt1076104a", "--kernel", folder).stderr)

    def test_an_option_cannot_be_added_to_a_kernel_that_is_built(self):
        run = self.run_boards("pt1076104a", "--kernel", self.build_folder(), "--config", "CONFIG_KASAN=y")
        self.assertEqual(run.code, 2)
        self.assertIn("CONFIG_KASAN=y: the kernel", run.stderr)

    @soak
    def test_no_report_on_the_debug_kernel(self):
        for kernel in "5.10-debug", "6.1-debug", "6.12-debug", "latest-debug":
            with self.subTest(kernel):
                run = self.run_boards("ltk080ftnlm29", "pv13904py24g-dsi", "pv035hv-spi4", "--kernel", kernel,
                                      "--steps", "idle,standby,suspend,rebind", "--strict")
                self.assert_clean(run)
                self.assertIn("KernelAddressSanitizer initialized", run.log("pv035hv-spi4"))

    def test_drivers_survive_injected_faults(self):
        run = self.run_boards("pt1076104a", "ltk080ftnlm29", "pv13904py24g-dsi", "pv035hv-rgb18", "--fault", "all")
        self.assert_clean(run)
        faults = set(run.board("pv13904py24g-dsi")["injected_faults"])
        self.assertLessEqual({"enable vddio", "disable vbat", "gpio reset", "transfer dsi", "withhold te",
                              "late gpio", "late regulator-vbat"}, faults)
        self.assertIn("transfer spi", run.board("pv035hv-rgb18")["injected_faults"])
        for picture in ("after-fault", "after-no-te", "after-late-supplier"):
            self.assertEqual(run.check(f"picture.{picture}", "pv13904py24g-dsi")["status"], "pass")

    def test_cycles_break_no_rule(self):
        run = self.run_boards(*SAMPLE, "--steps", "blank", "--blanks", 10, "--suspends", 3,
                              "--rebinds", 3, "--strict")
        self.assert_clean(run)
        looks = [r.fields["name"] for r in run.records("pt1076104a") if r.kind == "look"]
        self.assertEqual([looks.count(name) for name in ("unblank", "resume", "rebind")], [10 + 1, 3, 3])


if __name__ == "__main__":
    unittest.main()
