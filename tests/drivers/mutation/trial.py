# SPDX-License-Identifier: MIT
"""Takes one mutant to its outcome."""
import json
import os
import queue
import re
import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

import compare
import reach
from bench import KERNELS, Bench
from generate import Mutant, digest, read_sources
from kbuild import Broken, DoesNotCompile, Kbuild, output_of, write
from locations import Finding


class Outcome(StrEnum):
    CAUGHT = "caught"
    CHANGED = "survived, with another trace"
    UNCHANGED = "ran, with the same trace"
    UNREACHED = "in a statement that no board runs"
    SAME_CODE = "compiled to the same code"
    INVALID = "did not compile"


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    boards: list[str] = field(default_factory=list)
    # The first check that caught it, or the kind of its difference.
    kind: str = ""
    detail: str = ""
    findings: list[Finding] = field(default_factory=list)


@dataclass(frozen=True)
class Baseline:
    trace: str
    reached: set[reach.Place]
    seconds: float

    def cost(self) -> int:
        """From the payloads, as the host's clock would not order the boards the same way twice. QEMU is slow at 8080."""
        return sum(len(zlib.decompress(bytes.fromhex(text[6:]))) * (10 if record.kind == "parallel" else 1)
                   for record in compare.parse(self.trace) for text in record.fields if text.startswith("zdata="))


class Trials:
    """`out` keeps what a later run can use again, and `scratch` the rest."""

    def __init__(self, build: Path, sources: dict[str, str], out: Path, scratch: Path, jobs: int, options: list[str],
                 timeout: int) -> None:
        share = build / "share/panelkit"
        self.sources, self.out, self.jobs, self.dts = sources, out, jobs, share / "dts"
        kernel = Path(output_of([share / KERNELS / "kernel.sh", "6.12"]).strip())
        shipped = Path(output_of([share / KERNELS / "modules.sh", kernel, f"panelkit:{share}/modules"]).strip())
        shipped = shutil.copytree(shipped, scratch / "shipped")
        self.kbuild = Kbuild(kernel, share / "modules", out / "tree", scratch / "headers", jobs)
        self.benches: queue.SimpleQueue[Bench] = queue.SimpleQueue()
        for job in range(jobs):
            self.benches.put(Bench(scratch / str(job), build, shipped, ["--timeout", str(timeout), *options]))
        if read_sources(self.dts.resolve().parent) != sources:
            raise Broken("the drivers changed while they were built: try again")

        inputs = [build / "bin/panelsim", share / "guest-bin/panelsim-agent", *self.dts.glob("*/*.dts*"),
                  *shipped.glob("*.ko"), Path(reach.__file__)]
        # Changes with whatever could change a run.
        self.version = digest(sources, options, str(kernel), sorted(zlib.crc32(path.read_bytes()) for path in inputs))
        self.baselines: dict[str, Baseline] = {}

    @contextmanager
    def bench(self) -> Iterator[Bench]:
        bench = self.benches.get()
        try:
            yield bench
        finally:
            bench.restore()
            self.benches.put(bench)

    def learn(self, boards: list[str]) -> None:
        """Boots each board as it ships, and once more to see which statements it runs."""
        folder = self.out / "baselines" / self.version
        for old in set(folder.parent.glob("*")) - {folder}:
            shutil.rmtree(old)
        if new := [board for board in boards if not (folder / f"{board}.json").exists()]:
            with ThreadPoolExecutor(self.jobs) as pool:
                runs = dict(zip(new, pool.map(self.timed_trace, new)))
                probes = self.build_probes([trace for trace, _ in runs.values()])
                for board, found in zip(new, pool.map(lambda board: self.reached_on(board, probes), new)):
                    write(folder / "part", json.dumps([*runs[board], sorted(found)]))
                    (folder / "part").rename(folder / f"{board}.json")

        for board in boards:
            trace, seconds, reached = json.loads((folder / f"{board}.json").read_text())
            self.baselines[board] = Baseline(trace, {(file, offset) for file, offset in reached}, seconds)
        self.baselines = dict(sorted(self.baselines.items(), key=lambda item: item[1].cost()))

    def timed_trace(self, board: str) -> tuple[str, float]:
        with self.bench() as bench:
            start = time.monotonic()
            return self.passing_trace(bench, board), time.monotonic() - start

    def build_probes(self, traces: list[str]) -> Path:
        objects = {part for trace in traces for module in re.findall(r" bound .*?module=(\S+)", trace)
                   for part in self.kbuild.objects_for(module)}
        edited = {file: reach.instrumented(file, text) for file, text in self.sources.items() if file.startswith("drivers/")}
        with self.bench() as bench:
            probes = bench.folder / "probes"
            probes.mkdir()
            self.kbuild.build(edited, objects, bench.tree, probes)
        return probes

    def reached_on(self, board: str, probes: Path) -> set[reach.Place]:
        with self.bench() as bench:
            for module in probes.iterdir():
                (bench.modules / module.name).unlink()
                (bench.modules / module.name).symlink_to(module)
            # The probes take time, so a rule about time may break; but every step must run.
            verdict = bench.run(board)
            reached = reach.reached_in((verdict.folder / "guest.log").read_text(errors="replace"))
            if not reached or any(check.startswith(("run.", "trace.", "kernel.", "driver.")) for check in verdict.broken):
                raise Broken(f"{board} does not run with a probe in each statement: {', '.join(verdict.broken)}")
        return reached

    @staticmethod
    def passing_trace(bench: Bench, board: str) -> str:
        verdict = bench.run(board)
        if verdict.broken:
            raise Broken(f"{board} does not pass without a mutant: {', '.join(verdict.broken)}")
        return (verdict.folder / "trace.txt").read_text()

    def boards_for(self, mutant: Mutant, objects: list[Path]) -> list[str]:
        place, near = reach.function_at(mutant.file, self.sources[mutant.file], mutant.start)

        def those(shows: Callable[[str], bool]) -> list[str]:
            return reach.in_order({board: b.reached for board, b in self.baselines.items() if shows(board)}, near)

        def running(parts: list[Path]) -> list[str]:
            files = {os.path.relpath(part.with_suffix(".c"), self.kbuild.tree) for part in parts}
            return those(lambda board: any(file in files for file, _ in self.baselines[board].reached))

        if mutant.file.endswith(".dtsi"):
            name = Path(mutant.file).name
            return those(lambda board: name in reach.included_by(self.dts / f"boards/{board}.dts", self.dts))
        if place:
            return those(lambda board: place in self.baselines[board].reached)
        # A table or a #define most likely matters where its object runs, but may wherever its module does.
        siblings = [part for parts in self.kbuild.modules.values() if set(parts) & set(objects) for part in parts]
        return list(dict.fromkeys(running(objects) + running(siblings)))

    def run(self, mutant: Mutant, tries: int) -> Result:
        text = mutant.apply(self.sources[mutant.file])
        with self.bench() as bench:
            try:
                objects = []
                if mutant.file.endswith(".dtsi"):
                    write(bench.share / mutant.file, text)
                else:
                    users = self.kbuild.users(mutant.file)
                    objects = self.kbuild.build({mutant.file: text}, users, bench.tree, bench.modules)
                    if not objects:
                        return Result(Outcome.SAME_CODE)
                return self.boot(bench, self.boards_for(mutant, objects), tries)
            except DoesNotCompile:
                return Result(Outcome.INVALID)

    def boot(self, bench: Bench, boards: list[str], tries: int) -> Result:
        """A mutant that has changed a trace gets twice the tries."""
        tried: list[str] = []
        kind = detail = ""
        for board in boards:
            if len(tried) >= (2 * tries if kind else tries):
                break
            tried.append(board)
            baseline = self.baselines[board]
            verdict = bench.run(board, 20 + 10 * baseline.seconds)
            if "run.error" in verdict.broken:
                # A full disk would catch every mutant.
                bench.restore()
                self.passing_trace(bench, board)
            if verdict.broken:
                return Result(Outcome.CAUGHT, tried, verdict.broken[0], " ".join(verdict.broken), verdict.findings)
            if not kind and (found := compare.difference(baseline.trace, (verdict.folder / "trace.txt").read_text())):
                kind, detail = found.kind, f"on {board}, {found.detail}"
        return Result(Outcome.CHANGED if kind else Outcome.UNCHANGED if tried else Outcome.UNREACHED, tried, kind, detail)
