# SPDX-License-Identifier: MIT
"""Runs panelsim as a user would, for the tests that boot a guest."""
import json
import shutil
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

from harness import BIN


def panelsim(*arguments, **options):
    return subprocess.run([BIN / "panelsim", *map(str, arguments)], capture_output=True, text=True,
                          errors="replace", stdin=subprocess.DEVNULL, check=False, **options)


def boards():
    return [board["name"] for board in json.loads(panelsim("boards", "--json").stdout)["boards"]]


def source_at(location):
    """The text of the line that a finding names."""
    return Path(location["file"]).read_text().split("\n")[location["line"] - 1].strip()


class Record:
    """One line of a stored trace."""

    def __init__(self, line):
        time, self.kind, *fields = line.split()
        self.time = int(time)
        self.fields = dict(field.split("=", 1) for field in fields)

    @property
    def payload(self):
        if "zdata" in self.fields:
            return zlib.decompress(bytes.fromhex(self.fields["zdata"]))
        return bytes.fromhex(self.fields.get("data", ""))


class Run:
    """The outcome of 'panelsim run' or 'replay'. `board` may be left out where there is only one."""

    def __init__(self, process, out):
        self.code, self.stderr, self.out = process.returncode, process.stderr, out
        self.json = json.loads(process.stdout)
        self.checks = self.json.get("checks", [])

    def check(self, check_id, board=None):
        found = [c for c in self.checks if c["id"] == check_id and board in (None, c["board"])]
        assert len(found) == 1, f"{len(found)} checks are called {check_id}\n{self}"
        return found[0]

    def board(self, name=None):
        (found,) = [b for b in self.json["boards"] if name in (None, b["name"])]
        return found

    def folder(self, board=None):
        return self.out / self.board(board)["name"]

    def log(self, board=None):
        return (self.folder(board) / "guest.log").read_text(errors="replace")

    def records(self, board=None):
        return [Record(line) for line in (self.folder(board) / "trace.txt").read_text().splitlines()[1:]]

    def broken(self):
        return [c for c in self.checks if c["status"] in ("fail", "warn")]

    def __str__(self):
        lines = [f"{c['board']}: {c['status']} {c['id']}: {c['message']}" for c in self.broken()]
        return "\n".join([f"exit {self.code}", *lines, self.stderr[-4000:]])


class PanelsimTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.tmp = Path(tempfile.mkdtemp(prefix="panelkit-test-"))
        self.addCleanup(shutil.rmtree, self.tmp)

    def write(self, name, contents):
        path = self.tmp / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def variant(self, board, overrides, name="variant"):
        """The arguments for a built-in board with device-tree source added to it."""
        return ["--dts", self.write(f"{name}.dts", f'#include "{board}.dts"\n{overrides}\n')]

    def run_boards(self, *arguments):
        out = Path(tempfile.mkdtemp(dir=self.tmp))
        return Run(panelsim("run", "--json", "--jobs", "1", "--out", out, *arguments), out)

    def replay(self, trace, *arguments):
        return Run(panelsim("replay", "--json", trace, *arguments), None)

    def exec(self, board, script, *arguments):
        """`board` is a name, or what variant() returns."""
        target = [board] if isinstance(board, str) else board
        return panelsim("exec", *target, "--out", self.tmp / "exec", *arguments, "--", "sh", "-c", script)

    def assert_clean(self, run):
        self.assertEqual((run.code, run.broken()), (0, []), run)

    def assert_caught(self, run, check_id, *words, status="fail", board=None):
        check = run.check(check_id, board)
        self.assertEqual(check["status"], status, run)
        for word in words:
            self.assertIn(word, check["message"])
        if status == "fail":
            self.assertNotEqual(run.code, 0, run)
