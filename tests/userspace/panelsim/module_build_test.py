# SPDX-License-Identifier: MIT
"""Module builds, with and without the linters."""
import subprocess
import unittest
from pathlib import Path

from harness import KERNELS
from harness.panelsim import PanelsimTest

HEAD = '#include <linux/module.h>\nMODULE_LICENSE("GPL");\nMODULE_DESCRIPTION("%s");\n'


def script(name, *arguments):
    return subprocess.run([KERNELS / name, *arguments], capture_output=True, text=True, check=False)


class ModuleBuild(PanelsimTest):
    def build(self, body, *options):
        folder = self.write("driver/one.c", HEAD % self.tmp.name + body).parent
        return script("modules.sh", *options, script("kernel.sh", "6.12").stdout.strip(), folder)

    def test_a_lint_fills_the_cache_and_is_never_answered_from_it(self):
        body = "static int *const pointer __used = 0;\n"
        for _ in range(2):
            lint = self.build(body, "--lint")
            self.assertEqual(lint.returncode, 0, lint.stderr)
            self.assertIn("Using plain integer as NULL pointer", lint.stderr)
        plain = self.build(body)
        self.assertEqual((plain.stdout, plain.stderr), (lint.stdout, ""))
        self.assertTrue(Path(plain.stdout.strip(), "one.ko").exists())

    def test_only_a_lint_fails_on_a_warning(self):
        body = "static void __used f(void) { int idle; idle = 1; }\n"
        self.assertEqual(self.build(body).returncode, 0)
        lint = self.build(body, "--lint")
        self.assertEqual(lint.returncode, 2)
        self.assertIn("-Werror=unused-but-set-variable", lint.stderr)


if __name__ == "__main__":
    unittest.main()
