# SPDX-License-Identifier: MIT
"""A private installation of panelsim, whose modules and fragments one job may change."""
import json
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kbuild import Broken, DoesNotCompile, output_of, write
from locations import Finding

KERNELS = "userspace/panelsim/kernels"


@dataclass(frozen=True)
class Verdict:
    # The checks that failed or warned. There are none if, and only if, panelsim's exit code was 0.
    broken: list[str]
    # Has trace.txt and guest.log, until the next run.
    folder: Path
    findings: list[Finding] = field(default_factory=list)


def finding(check: dict[str, Any]) -> Finding:
    def place(holder: dict[str, Any]) -> str:
        location = holder.get("location", holder)
        return f"{location['file']}:{location['line']}" if "file" in location else ""

    return Finding(check["id"], check["status"], place(check), [place(other) for other in check.get("related", [])])


class Bench:
    def __init__(self, folder: Path, build: Path, shipped: Path, options: list[str]) -> None:
        self.folder, self.shipped, self.options = folder, shipped, options
        self.modules, self.tree, self.share = folder / "modules", folder / "tree", folder / "share/panelkit"
        (folder / "bin").mkdir(parents=True)
        shutil.copy(build / "bin/panelsim", folder / "bin")
        shutil.copytree(build / "share/panelkit", self.share, ignore=shutil.ignore_patterns("modules"))
        # The modules are built already. No driver of the kernel's own is offered for another compatible.
        write(self.share / KERNELS / "modules.sh",
              f"if [[ $2 == panelkit:* ]]; then echo {shlex.quote(str(self.modules))}; else echo; fi\n")
        self.fragments = {path: path.read_text() for path in self.share.glob("dts/panels/*")}
        self.restore()

    def restore(self) -> None:
        shutil.rmtree(self.modules, ignore_errors=True)
        self.modules.mkdir()
        for module in self.shipped.glob("*.ko"):
            (self.modules / module.name).symlink_to(module)
        for path, text in self.fragments.items():
            path.write_text(text)

    def check_tree(self, board: str) -> None:
        """A tree that dtc refuses must not count as caught."""
        dts, source = self.share / "dts", self.folder / "board.dts"
        output_of(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I", dts / "panels", "-I", dts / "include",
                   "-o", source, dts / f"boards/{board}.dts"], failure=DoesNotCompile)
        output_of(["dtc", "-q", "-o", source.with_suffix(".dtb"), source], failure=DoesNotCompile)

    def run(self, board: str, seconds: float | None = None) -> Verdict:
        out = self.folder / "out"
        shutil.rmtree(out, ignore_errors=True)
        try:
            process = subprocess.run([self.folder / "bin/panelsim", "run", board, "--strict", "--json", "--out", out,
                                      *self.options], stdin=subprocess.DEVNULL, capture_output=True, text=True,
                                     errors="replace", timeout=seconds, check=False)
        except subprocess.TimeoutExpired:
            return Verdict(["no end"], out / board)
        if process.returncode not in (0, 1, 2) or not process.stdout:
            raise Broken(f"panelsim ended with {process.returncode} on {board}:\n{process.stderr[-2000:]}")
        if process.returncode == 0:
            return Verdict([], out / board)
        self.check_tree(board)
        checks = json.loads(process.stdout).get("checks", [])
        findings = [finding(check) for check in checks if check["status"] in ("fail", "warn")]
        return Verdict([found.id for found in findings] or ["run.error"], out / board, findings)
