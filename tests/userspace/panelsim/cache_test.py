# SPDX-License-Identifier: MIT
"""The cache's limit, and what the builds say."""
import json
import os
import subprocess
import unittest

from harness import BIN, KERNELS, no_guest
from harness.panelsim import PanelsimTest, panelsim

PRELUDE = """set -euo pipefail; . "$0/cache.sh"
fill() { head -c 1M /dev/urandom >"$1/file"; }
need() { for name; do cached "$CACHE/kernel/$name" fill "$CACHE/kernel/$name"; sleep 0.02; done; }
"""


class Cache(PanelsimTest):
    def setUp(self):
        super().setUp()
        self.env = {**os.environ, "PANELKIT_CACHE": str(self.tmp / "a cache"), "PANELKIT_CACHE_LIMIT": "3500K"}

    def job(self, script):
        return subprocess.run(["bash", "-c", PRELUDE + script, KERNELS], env=self.env, capture_output=True, text=True,
                              check=False)

    def entries(self, *arguments):
        done = panelsim("cache", "--json", *arguments, env=self.env)
        self.assertEqual(done.returncode, 0, done.stderr)
        names = [entry["name"].partition("/")[2] for entry in json.loads(done.stdout)["entries"]]
        self.assertEqual(sorted(names), sorted(path.parent.name for path in self.tmp.glob("a cache/*/*/file")))
        return "".join(names)

    @no_guest
    def test_what_was_used_least_lately_goes_first(self):
        for name in "abcad":
            self.job(f"need {name}")
        self.assertEqual(self.entries(), "cad")
        self.env["PANELKIT_CACHE_LIMIT"] = "2 MiB"
        self.assertEqual(self.entries("--trim"), "d")
        self.assertIn("holds 1.0 MiB, and its limit is 2.0 MiB", panelsim("cache", env=self.env).stdout)
        self.assertEqual(self.entries("--clear"), "")
        self.assertEqual([path for path in self.tmp.glob("a cache/jobs/*") if path.is_file()], [])

    @no_guest
    def test_a_running_job_keeps_what_it_uses_even_over_the_limit(self):
        with subprocess.Popen(["bash", "-c", PRELUDE + "need a b c d; echo; read -r", KERNELS], env=self.env,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as job:
            job.stdout.readline()
            self.job("need e")
            self.job("need f")
            self.assertEqual(self.entries(), "abcdf")
            self.assertEqual(self.entries("--clear"), "abcd")
            job.kill()
        self.assertEqual(self.entries("--clear"), "")

    def test_a_guest_keeps_its_kernel_source_and_modules_after_the_builds_have_ended(self):
        with subprocess.Popen([BIN / "panelsim", "exec", "pt1076104a", "--real-time", "--out", self.tmp, "--", "sh", "-c",
                               "echo; sleep 999"], stdout=subprocess.PIPE) as guest:
            guest.stdout.readline()
            entries = json.loads(panelsim("cache", "--json").stdout)["entries"]
            guest.terminate()
        self.assertLessEqual({"kernel", "source", "modules", "sysroot"},
                             {entry["name"].partition("/")[0] for entry in entries if entry["in_use"]})

    @no_guest
    def test_only_entries_are_removed_and_older_ones_count(self):
        mine = [self.write(f"a cache/{name}", "mine") for name in ("notes", "kernel/linux/Kbuild", "x/y.lock", "x/y/z")]
        for name in ("old.lock", "old/.complete", "old/file"):
            self.write(f"a cache/kernel/{name}", "")
        self.assertEqual(self.entries(), "old")
        self.assertEqual(self.entries("--clear"), "")
        self.assertTrue(all(path.exists() for path in mine))

    @no_guest
    def test_a_limit_that_is_no_size_is_exit_2(self):
        for limit in ("10", "much", "-1G"):
            done = panelsim("cache", env={**self.env, "PANELKIT_CACHE_LIMIT": limit})
            self.assertEqual(done.returncode, 2)
            self.assertIn(f"PANELKIT_CACHE_LIMIT is '{limit}'", done.stderr)

    @no_guest
    def test_progress_is_a_share_and_names_no_object(self):
        self.env["PANELKIT_PROGRESS_SECONDS"] = "0"
        said = self.job(r"""logged building /dev/null printf '%s\n' "objects: 4" "  CC  a.o" "  AR  b.a" "  AS  c.o" """)
        self.assertRegex(said.stderr, "(?s)building: 25 %.*building: 50 %")
        self.assertNotIn("a.o", said.stderr)

    @no_guest
    def test_a_failed_build_shows_its_error_however_much_follows(self):
        log = self.write("output", "a.c: In function 'f':\na.c:3:1: error: the cause\n    3 | x\n" +
                         "  CC      other.o\nother.c:1:1: warning: beside the point\n" * 50 + "make: *** [all] Error 2\n")
        said = self.job(f'build() {{ cat "{log}"; false; }}; logged building "{self.tmp}/log" build')
        self.assertEqual(said.returncode, 2)
        self.assertIn("In function 'f':\na.c:3:1: error: the cause\n    3 | x\n", said.stderr)
        self.assertLess(said.stderr.count("\n"), 15)


if __name__ == "__main__":
    unittest.main()
