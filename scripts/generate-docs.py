#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the pages of docs/ that come from the programs themselves. 'make docs' runs it.

The pages are kept in the source, so that a cross build, which cannot run its programs, can install them.
"""
import argparse
import re
import subprocess
from pathlib import Path

PROGRAMS = ("panelctl", "panelsim")


def output(program: Path, *arguments: str) -> str:
    return subprocess.run([program, *arguments], stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def roff(text: str) -> str:
    """One line, with nothing that roff would take for a request or set as another character."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return r"\&" + text if text.startswith(".") else text


def columns(lines: list[str]) -> list[list[str]]:
    return [re.split(r"  +", line.strip(), maxsplit=1) for line in lines]


def definitions(lines: list[str]) -> list[str]:
    return [f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}." for term, meaning in columns(lines)]


def verbatim(lines: list[str]) -> list[str]:
    return [".EX", *(roff(line.removeprefix("Usage:").strip()) for line in lines), ".EE"]


def help_paragraphs(program: Path, *command: str) -> list[list[str]]:
    """The description, the usage, a table, and then sections that each start with a heading."""
    return [paragraph.splitlines() for paragraph in output(program, *command, "--help").strip().split("\n\n")]


def command_section(program: Path, command: str) -> list[str]:
    [description], usage, options, *examples = help_paragraphs(program, command)
    page = [f".SS {command}", *verbatim(usage), ".PP", roff(description) + ".", *definitions(options)]
    for _, *lines in examples:
        page += [".PP", *verbatim(lines)]
    return page


def man_page(program: Path) -> str:
    [description], usage, commands, *sections = help_paragraphs(program)
    page = [r'.\" SPDX-License-Identifier: MIT',
            rf""".\" Generated from {program.name} --help. Change the program, and run 'make docs'.""",
            f'.TH {program.name.upper()} 1 "" panelkit "User Commands"',
            ".SH NAME", roff(f"{program.name} - {description[0].lower()}{description[1:].rstrip('.')}"),
            ".SH SYNOPSIS", *verbatim(usage), ".SH COMMANDS"]
    for command, _ in columns(commands):
        page += command_section(program, command)
    for heading, *lines in sections:
        is_table = all(len(row) == 2 for row in columns(lines))
        page += [f".SH {heading.rstrip(':').upper()}", *(definitions(lines) if is_table else verbatim(lines))]
    page += [".SH SEE ALSO", *(f".BR {other} (1)," for other in PROGRAMS if other != program.name),
             r"and panelkit\(aqs manual, which is installed in", ".IR share/doc/panelkit ."]
    return "\n".join(page) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bin", type=Path, help="the folder with panelctl and panelsim")
    parser.add_argument("docs", type=Path, help="the folder to write into")
    arguments = parser.parse_args()
    pages = {f"man/{name}.1": man_page(arguments.bin.absolute() / name) for name in PROGRAMS}
    pages["checks.md"] = output(arguments.bin.absolute() / "panelctl", "explain", "--markdown")
    for name, text in pages.items():
        (arguments.docs / name).parent.mkdir(parents=True, exist_ok=True)
        (arguments.docs / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
