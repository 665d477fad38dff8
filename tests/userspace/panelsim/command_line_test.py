# SPDX-License-Identifier: MIT
"""panelsim as a program: bad input, exit codes, sharing a machine, being interrupted."""
import fcntl
import gzip
import json
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import BIN, TOP, no_guest
from harness.panelsim import PanelsimTest, boards, panelsim

DRIVER = TOP / "tests/userspace/panelsim/example-driver"


def descendants(pid):
    try:
        children = [int(child) for task in Path(f"/proc/{pid}/task").iterdir()
                    for child in (task / "children").read_text().split()]
    except OSError:
        return []
    return children + [grandchild for child in children for grandchild in descendants(child)]


def name_of(pid):
    """Empty for a process that has ended."""
    try:
        name, _, rest = Path(f"/proc/{pid}/stat").read_text().partition("(")[2].rpartition(") ")
    except OSError:
        return ""
    return "" if rest.startswith("Z") else name


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class CommandLine(PanelsimTest):
    def test_bad_input_is_exit_2_and_names_the_cause(self):
        not_a_board = self.write("real.dts", "/dts-v1/;\n/ { };\n")
        no_panel = self.write("empty.dts", '/dts-v1/;\n#include "virtual-board.dtsi"\n')
        broken = self.write("broken.dts", '#include "pt1076104a.dts"\n\n&panel { x = <; };\n')
        cases = [
            (["run", "pt107614a"], "did you mean 'pt1076104a'"),
            (["run", "pv035hv"], "pv035hv-spi4"),
            (["run", "pt1076104a", "pt1076104a"], "two boards"),
            (["run", "--dts", "missing.dts"], "missing.dts"),
            (["run", "--dts", broken], "broken.dts:3"),
            (["run", "--dts", not_a_board], "has no panel with a driver"),
            (["run", "--dts", no_panel], "has no panel"),
            (["run", "pt1076104a", "--kernel", "5.4"], "'5.4' is neither"),
            (["run", "pt1076104a", "--config", not_a_board], "is not CONFIG_NAME=VALUE"),
            (["run", "pt1076104a", "--driver", "nowhere"], "not a folder"),
            (["run", "pt1076104a", "--driver", self.tmp], "no C source"),
            (["run", "pt1076104a", "--driver", DRIVER], "has no compatible of the board"),
            (["run", "pt1076104a", "--module", "vkm"], "did you mean 'vkms'"),
            (["run", "pt1076104a", "--steps", "suspnd"], "did you mean 'suspend'"),
            (["run", "pt1076104a", "--fault", "x"], "--fault"),
            (["run", "pt1076104a", "--blanks", "0"], "--blanks"),
            (["run", "pt1076104a", "--timeout", "soon"], "soon"),
            (["run", "pt1076104a", "--out", not_a_board], "real.dts"),
            (["run", "--shard", "3/2"], "--shard"),
            (["run", "--shard", "99/100"], "is empty"),
            (["run", "pt1076104a", "--kernel", "debian-6.1-debug"], "no stock debug kernel"),
            (["run", "pt1076104a", "--memory", "lots"], "--memory: 'lots'"),
            (["run", "pt1076104a", "--memory", "32M"], "need at least"),
            (["exec", "pt1076104a", "--expect", not_a_board, "--", "true"], "real.dts"),
            (["exec", "pt1076104a"], "a command"),
            (["shell"], "one board"),
            (["init", "innolux,g156hce-l1"], "did you mean 'innolux,g156hce-l01'"),
            (["init", 'a";'], "compatible"),
            (["replay", not_a_board], "not a trace"),
            (["replay", self.write("bare.txt", "panelkit-trace 1\n0 spi-end\n")], "give --panel"),
        ]
        for arguments, cause in cases:
            with self.subTest(arguments):
                done = panelsim(*arguments, cwd=self.tmp)
                self.assertEqual(done.returncode, 2, done.stdout)
                self.assertIn(cause, done.stderr)

    @no_guest
    def test_a_failed_start_leaves_no_green_report(self):
        stale = self.write("out/junit.xml", "<testsuites/>")
        self.assertEqual(panelsim("run", "nothing", "--out", stale.parent).returncode, 2)
        self.assertRegex(stale.read_text(), "(?s)run.error.*<error.*nothing")

    def test_an_error_keeps_the_boards_that_were_judged_and_is_no_pass(self):
        out = self.write("out/atm1010l1", "a file where the second board's folder belongs").parent
        done = panelsim("run", "pt1076104a", "atm1010l1", "--steps", "first-light", "--jobs", 1, "--out", out)
        self.assertEqual(done.returncode, 2, done.stderr)
        results = json.loads((out / "results.json").read_text())
        self.assertEqual((results["verdict"], [b["name"] for b in results["boards"]]), ("unchecked", ["pt1076104a"]))
        self.assertIn("atm1010l1", results["error"])
        self.assertRegex((out / "results.tap").read_text(), "not ok .*run.error")
        self.assertRegex((out / "index.html").read_text(), "(?s)<title>panelsim: unchecked.*ended in an error")

    def test_a_run_waits_for_the_one_that_holds_its_folder(self):
        report = self.write("out/index.html", "the other run's")
        holder = os.open(report.parent, os.O_RDONLY)
        fcntl.flock(holder, fcntl.LOCK_EX)
        with subprocess.Popen([BIN / "panelsim", "run", "pt1076104a", "--steps", "first-light", "--out", report.parent],
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            said, meanwhile = run.stderr.readline(), report.read_text()
            os.close(holder)
            run.communicate()
        self.assertIn("waiting for another run", said)
        self.assertEqual((meanwhile, run.returncode), ("the other run's", 0))
        self.assertIn("pt1076104a", report.read_text())

    @no_guest
    def test_a_trace_that_lost_a_record_is_no_pass(self):
        stored = TOP / "tests/userspace/judge/traces/pt1076104a.txt.gz"
        lines = gzip.decompress(stored.read_bytes()).splitlines(keepends=True)
        self.assertEqual(self.replay(self.write("whole.txt", b"".join(lines))).code, 0)
        lines.remove(next(line for line in lines if b" brightness level=3 " in line))
        run = self.replay(self.write("lossy.txt", b"".join(lines)))
        self.assert_caught(run, "trace.complete")
        self.assertEqual(run.code, 2)

    def test_a_warning_is_exit_0_unless_strict(self):
        board = self.variant("pt1076104a", "&backlight { post-pwm-on-delay-ms = <0>; };")
        run = self.run_boards(*board, "--steps", "first-light")
        self.assertEqual((run.code, [c["id"] for c in run.broken()]), (0, ["sequence.t8"]))
        self.assertEqual(self.replay(run.folder(), "--strict").code, 1)

    def test_several_boards_get_a_line_each_and_what_is_wrong_in_full(self):
        board = self.variant("pt1076104a", "&backlight { post-pwm-on-delay-ms = <0>; };")
        arguments = ("run", "atm1010l1", *board, "--steps", "first-light", "--out", self.tmp / "out")
        self.assertRegex(panelsim(*arguments).stdout, r"^atm1010l1  pass: \d+ passed, \d+ skipped\n"
                         r"variant    warn: 1 warned, .*\n.*variant\.dts:2: warn  sequence.t8  .*below the minimum.*\n"
                         r"(?:.*(?:write in \S+|note): .*\n)+report: .*\nwarn: .*; judged 2 boards in simulation .*\n$")
        listing = panelsim(*arguments, "--verbose").stdout
        for check in json.loads((self.tmp / "out/results.json").read_text())["checks"]:
            self.assertIn(f" {check['status']}  {check['id']} ", listing)

    def test_exec_passes_words_output_and_status_through(self):
        word = "a b; $(echo c) 'd' \"e\"\nf"
        done = panelsim("exec", "pt1076104a", "--out", self.tmp / "odd, name", "--file", self.write("x", "y"), "--",
                        "sh", "-c", 'printf %s "$1"; cat /x; echo bad >&2; exit 7', "--json", word)
        self.assertEqual((done.returncode, done.stdout), (7, word + "y"))
        self.assertIn("bad\n", done.stderr)
        self.assertEqual(panelsim("exec", "pt1076104a", "--", "nothing", cwd=self.tmp).returncode, 127)
        self.assertEqual(self.exec("pt1076104a", "reboot -f").returncode, 2)

    def test_shards_share_the_boards_out(self):
        names = boards()[:3]
        runs = [self.run_boards(*names, "--shard", f"{i}/2", "--steps", "first-light") for i in (1, 2)]
        self.assertEqual([[b["name"] for b in run.json["boards"]] for run in runs], [[names[0], names[2]], [names[1]]])
        self.assertEqual([run.json["shard"] for run in runs], ["1/2", "2/2"])
        self.assertIn("suspend", runs[0].json["steps_left_out"])
        self.assertRegex((runs[1].out / "index.html").read_text(), "(?s)This is shard 2/2.*left out: patterns")

    @no_guest
    def test_the_cache_may_be_named_by_a_relative_path(self):
        cache = Path(subprocess.check_output([TOP / "scripts/sysroot.sh"], text=True).strip()).parents[1]
        done = subprocess.run([TOP / "scripts/sysroot.sh"], cwd=cache.parent, capture_output=True, text=True, check=True,
                              env={**os.environ, "PANELKIT_CACHE": cache.name})
        self.assertEqual(Path(done.stdout.strip()).parents[1], cache.resolve())

    @no_guest
    def test_a_cache_that_cannot_be_written_is_exit_2(self):
        done = panelsim("run", "pt1076104a", cwd=self.tmp, env={**os.environ, "PANELKIT_CACHE": self.write("file", "")})
        self.assertEqual(done.returncode, 2)
        self.assertIn("set PANELKIT_CACHE", done.stderr)

    def fresh_driver(self):
        """The arguments for a build that no cache has."""
        source = (DRIVER / "panel-example.c").read_text()
        driver = self.write("driver/panel-example.c", f"{source}/* {self.tmp} */\n").parent
        return [BIN / "panelsim", "run", "pt1076104a", "--steps", "first-light", "--driver", driver, "--module",
                "panel-example"]

    def test_two_runs_share_a_cache(self):
        command = self.fresh_driver()
        runs = [subprocess.Popen([*command, "--out", self.tmp / name], stdout=subprocess.DEVNULL,
                                 stderr=subprocess.PIPE, text=True) for name in "ab"]
        logs = [run.communicate()[1] for run in runs]
        self.assertEqual([run.returncode for run in runs], [0, 0], logs)
        self.assertEqual("".join(logs).count(f"building the modules of {self.tmp}"), 1, logs)

    def test_a_driver_that_changes_while_it_is_read_is_not_cached(self):
        command = self.fresh_driver()
        # The build copies a changed file after it has taken the cache's key.
        editor = self.write("path/install", '#!/bin/sh\necho >>"$EDITED"\nexec /usr/bin/install "$@"\n')
        editor.chmod(0o755)
        done = subprocess.run(command, cwd=self.tmp, capture_output=True, text=True, check=False,
                              env={**os.environ, "PATH": f"{editor.parent}:{os.environ['PATH']}",
                                   "EDITED": str(self.tmp / "driver/panel-example.c")})
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn("changed while it was read", done.stderr)

    def interrupt(self, command, victim, how):
        with subprocess.Popen(command, cwd=self.tmp, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            wait_until(lambda: any(name_of(pid).startswith(victim) for pid in descendants(run.pid)))
            family = descendants(run.pid)
            os.kill(run.pid, how)
        self.assertEqual(run.returncode, -how)
        wait_until(lambda: not any(name_of(pid) for pid in family))

    def test_an_interrupted_run_leaves_no_qemu(self):
        for how in (signal.SIGTERM, signal.SIGKILL):
            self.interrupt([BIN / "panelsim", "exec", "pt1076104a", "--real-time", "--", "sleep", "9999"], "qemu", how)

    def test_an_interrupted_build_leaves_no_broken_cache(self):
        command = self.fresh_driver()
        self.interrupt(command, "cc1", signal.SIGTERM)
        done = subprocess.run(command, cwd=self.tmp, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("building the modules", done.stderr)


if __name__ == "__main__":
    unittest.main()
