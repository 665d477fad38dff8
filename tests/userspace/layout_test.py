# SPDX-License-Identifier: MIT
"""The tree is as docs/architecture.md says, and the build keeps it so."""
import json
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from harness import BIN, TOP

HEADERS = {"core": "util/text.h", "display": "kms/device.h", "judge": "trace/record.h", "panelctl": "touch/glass.h",
           "panelsim": "guest/share.h", "libdrm": "xf86drmMode.h"}
MAY_USE = {"core": set(), "display": {"core", "libdrm"}, "judge": {"core"}, "panelctl": {"core", "display", "judge"},
           "panelsim": {"core", "display", "judge"}}


def can_include(room, header):
    entries = json.loads((BIN.parent / "compile_commands.json").read_text())
    words = shlex.split(next(e["command"] for e in entries if f"/pk_{room}.dir/" in e["command"]))
    return subprocess.run([*words[:words.index("-o")], "-E", "-x", "c++", "-"], input=f'#include "{header}"\n', text=True,
                          capture_output=True, cwd=BIN.parent, check=False).returncode == 0


class Layout(unittest.TestCase):
    def test_a_room_sees_only_the_headers_of_those_that_it_may_use(self):
        for room, allowed in MAY_USE.items():
            self.assertEqual({other for other, header in HEADERS.items() if can_include(room, header)}, allowed | {room})

    def test_no_include_goes_round_by_a_relative_path(self):
        sources = [*(TOP / "userspace").rglob("*.cpp"), *(TOP / "userspace").rglob("*.h")]
        self.assertGreater(len(sources), 100)
        self.assertEqual([path for path in sources if re.search(r"#include .*\.\./", path.read_text())], [])

    def test_the_model_judges_nothing(self):
        sources = list((TOP / "userspace/judge/model").iterdir())
        self.assertGreater(len(sources), 20)
        self.assertEqual([path for path in sources if re.search(r"\b(Checks?|Findings)\b", path.read_text())], [])

    def test_no_code_looks_into_a_message(self):
        looks = re.compile(r"(\bmessage|\bwhat\(\)\)?)(\.(r?find\w*|starts_with|ends_with|substr|compare)\(| [!=]= )")
        for line in ('check.message.find("x")', "a.message == b", 'std::string(error.what()).starts_with("x")'):
            self.assertRegex(line, looks)
        self.assertEqual([path for path in (TOP / "userspace").rglob("*.cpp") if looks.search(path.read_text())], [])

    def test_the_architecture_page_lists_the_folders_that_there_are(self):
        page = (TOP / "docs/architecture.md").read_text()
        for top in ("userspace", "drivers", "tests"):
            listing = re.search(rf"^    {top}/.*\n((?:      .*\n)+)", page, re.MULTILINE)[1]
            folders = [path.name for path in Path(TOP, top).iterdir() if path.is_dir() and path.name[0] not in "._"]
            self.assertEqual(sorted(re.findall(r"^      (\w+)/", listing, re.MULTILINE)), sorted(folders))


if __name__ == "__main__":
    unittest.main()
