# SPDX-License-Identifier: MIT
"""The generated pages are up to date, and the man page and the bash completion know every command and option."""

import os
import re
import subprocess
import unittest

from harness import BIN, TOP
from harness.panelctl import TestCase


def complete(*words):
    script = 'source "$0"; COMP_WORDS=(panelctl "$@"); COMP_CWORD=$#; _panelctl; printf "%s\\n" "${COMPREPLY[@]}"'
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    command = ["bash", "-c", script, TOP / "packaging/completion/panelctl", *words]
    return set(subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout.split())


class Manual(TestCase):
    def options_by_command(self):
        commands = re.findall(r"^  ([a-z]+)  ", self.run_ok("--help").stdout, re.M)
        self.assertGreaterEqual(len(commands), 9)
        # The error for an unknown option lists them from the parser itself.
        return {c: set(re.findall(r"--[a-z-]+", self.run_ok(c, "--0000000000000000000", code=2).stderr)) for c in commands}

    def test_the_generated_pages_are_up_to_date(self):
        subprocess.run([TOP / "scripts/generate-docs.py", BIN, self.tmp], check=True)
        pages = [path.relative_to(self.tmp) for path in self.tmp.rglob("*.*")]
        self.assertGreaterEqual(len(pages), 3)
        for page in pages:
            self.assertEqual((TOP / "docs" / page).read_text(), (self.tmp / page).read_text(), f"{page}: run 'make docs'")

    def test_every_link_leads_to_a_page_and_a_heading(self):
        links = [(page, link) for page in [TOP / "README.md", *(TOP / "docs").rglob("*.md")]
                 for link in re.findall(r"\]\(([^):]+)\)", page.read_text())]
        self.assertGreater(len(links), 100)
        for page, link in links:
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            with self.subTest(page=page.name, link=link):
                self.assertTrue(target.exists())
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings])

    def test_the_man_page(self):
        page = (TOP / "docs/man/panelctl.1").read_text().replace("\\-", "-")
        sections = dict(re.findall(r"^\.SS (\w+)\n(.*?)(?=^\.S[SH])", page, re.M | re.S))
        for command, options in self.options_by_command().items():
            documented = re.findall(r"--[a-z-]+", " ".join(re.findall(r"^\.TP\n(.*)", sections[command], re.M)))
            self.assertEqual(set(documented), options, command)

    def test_completion(self):
        options = self.options_by_command()
        self.assertEqual(complete(""), set(options))
        for command in options:
            self.assertEqual(complete(command, "--"), options[command])
        self.assertEqual(complete("check", "--panel", "pv0"), {"pv035hv"})
        self.assertEqual(complete("show", "smp"), {"smpte"})
        self.assertEqual(complete("show", "--format", "RGB5"), {"RGB565"})
        self.assertEqual(complete("inspect", "l"), {"lot"})
        self.assertEqual(complete("explain", "bus.lo"), {"bus.lost"})


if __name__ == "__main__":
    unittest.main()
