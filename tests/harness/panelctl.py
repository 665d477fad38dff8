# SPDX-License-Identifier: MIT
"""What the tests of panelctl's command line share."""

import json
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

from harness import BIN


def panelctl(*args, **options):
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    return subprocess.run([BIN / "panelctl", *map(str, args)], capture_output=True, encoding="utf-8", **options)


def by_id(report):
    return {check["id"]: check for check in report["checks"]}


def png_pixels(path):
    """(width, height, RGB bytes) of an 8-bit RGB PNG, read without libpng."""
    data, chunks = Path(path).read_bytes()[8:], {}
    while data:
        length, kind = struct.unpack(">I4s", data[:8])
        chunks[kind] = chunks.get(kind, b"") + data[8:8 + length]
        data = data[12 + length:]
    width, height, depth, colour = struct.unpack(">IIBB", chunks[b"IHDR"][:10])
    assert (depth, colour) == (8, 2)
    rows, stride = zlib.decompress(chunks[b"IDAT"]), 3 * width + 1
    assert set(rows[::stride]) == {0}, "filtered rows are not handled"
    return width, height, b"".join(rows[y * stride + 1:(y + 1) * stride] for y in range(height))


class TestCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.tmp = Path(folder.name)

    def run_ok(self, *args, code=0, **options):
        result = panelctl(*args, **options)
        self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        return result

    def report(self, *args, code=0):
        return json.loads(self.run_ok(*args, "--json", code=code).stdout)

    def assert_refused(self, args, *words):
        result = self.run_ok(*args, code=2)
        self.assertEqual(result.stdout, "")
        for word in words:
            self.assertIn(word, result.stderr)
