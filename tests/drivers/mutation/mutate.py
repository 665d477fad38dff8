#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Breaks the panel drivers and fragments mechanically, and counts how often panelsim notices.

Exits 1 if a mutant of the default sample ends otherwise than known.toml says. Touch is left out, as panelsim does not
judge it.
"""
import argparse
import dataclasses
import fcntl
import json
import os
import sys
import tempfile
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path

import report
from generate import Mutant, digest, lot, read_sources, shuffled
from kbuild import Broken, DoesNotCompile
from locations import Finding
from trial import Outcome, Result, Trials

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1]))
from harness.known import Known, conclusion, differences, expected, read_known  # noqa: E402

# The default sample, which known.toml covers. It is a share and no count, so that an edit moves no other mutant into it.
SEED, SHARE, TRIES = 1, 0.1, 2


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("build", type=lambda text: Path(text).resolve(), help="the build folder, whose checkout is mutated in a copy")
    add("--seed", type=int, default=SEED, help=f"of the sample (default {SEED})")
    add("--count", type=positive, help="draw until so many mutants have booted (default: draw a tenth of them)")
    add("--only", action="append", metavar="FILE|ID", help="only the mutants of this file, FILE:LINE or id")
    add("--board", action="append", metavar="NAME", help="only this board")
    add("--tries", type=positive, default=TRIES,
        help=f"boards for a mutant, doubled once it has changed a trace (default {TRIES})")
    add("--survivors", action="store_true", help="keep the catches of earlier builds, and run only the rest again")
    add("--with", action="append", default=[], dest="options", metavar="ARG", help="add to 'panelsim run', as --with=ARG")
    add("--timeout", type=positive, default=10, help="seconds of silence that count as a hang (default 10)")
    add("--jobs", type=positive, default=len(os.sched_getaffinity(0)))
    add("--out", type=lambda text: Path(text).resolve(), help="for the results (default BUILD/mutate)")
    add("--known", type=Path, metavar="FILE", help="compare every mutant that runs with this list of known results")
    add("--list", action="store_true", help="print the ids in the order of the draw, and run nothing")
    return parser.parse_args()


def is_named(mutant: Mutant, name: str) -> bool:
    return f"/{name}:" in f"/{mutant.id}:"


def stored_results(path: Path, version: str, keep_catches: bool) -> dict[str, Result]:
    results = {}
    for line in path.read_text().splitlines():
        try:
            row = json.loads(line)
        except ValueError:
            continue  # An interrupted run has left half a line.
        result = Result(Outcome(row["outcome"]), row["boards"], row["kind"], row["detail"],
                        [Finding(**finding) for finding in row.get("findings", [])])
        if row["version"] == version or keep_catches and result.outcome == Outcome.CAUGHT:
            results[row["key"]] = result
        elif keep_catches:
            results.pop(row["key"], None)
    return results


def draw(mutants: list[Mutant], trials: Trials, arguments: argparse.Namespace, path: Path) -> report.Results:
    """No mutant starts that the count might not need, so the sample does not depend on the jobs."""
    own = [(HERE / f"{name}.py").read_text() for name in ("bench", "compare", "generate", "kbuild", "syntax", "trial")]
    version = digest(trials.version, sorted(trials.baselines), arguments.tries, arguments.timeout, own)
    stored = stored_results(path, version, arguments.survivors)
    results: report.Results = {}
    running: dict[Future[Result], Mutant] = {}
    waiting = mutants[::-1]
    count = arguments.count or len(mutants)

    def booted() -> int:
        return sum(bool(result.boards) for result in results.values())

    with ThreadPoolExecutor(arguments.jobs) as pool, path.open("a") as log:
        print(file=log)
        while running or waiting and booted() < count:
            if waiting and len(running) < min(arguments.jobs, count - booted()):
                mutant = waiting.pop()
                if mutant.key in stored:
                    results[mutant] = stored[mutant.key]
                else:
                    running[pool.submit(trials.run, mutant, arguments.tries)] = mutant
                continue
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                mutant = running.pop(future)
                results[mutant] = result = future.result()
                print(json.dumps({"id": mutant.id, **dataclasses.asdict(result), "key": mutant.key, "version": version}),
                      file=log, flush=True)
                why = f" ({result.kind})" if result.kind else ""
                done = booted() if arguments.count else len(results)
                print(f"[{done}/{count}] {mutant.id}: {result.outcome}{why}", file=sys.stderr)
    return results


def compare(results: report.Results, candidates: list[Mutant], known: list[Known],
            arguments: argparse.Namespace) -> tuple[str, bool]:
    """What there is to say, and whether the results differ from the list."""
    if not arguments.known and (arguments.board or arguments.options or arguments.tries != TRIES):
        return "Nothing was compared, as the known results are those of the default boards and options.", False
    listed = expected(known)
    covered = [m for m in results if arguments.known or lot(m, SEED) < SHARE or m.subject in listed]
    lines = differences(known, {m.subject: report.as_listed(results[m]) for m in covered}, {m.subject for m in candidates})
    ids = {mutant.subject: f" ({mutant.id})" for mutant in covered}
    text = conclusion([line + ids.get(line.partition(":")[0], "") for line in lines], arguments.known or HERE / "known.toml")
    if others := len(results) - len(covered):
        text = f"{others} mutants are outside the default sample, and were not compared.\n\n{text}"
    return text, bool(lines)


def main() -> int:
    arguments = parse_arguments()
    known = read_known(arguments.known or HERE / "known.toml")
    share = arguments.build / "share/panelkit"
    if not (arguments.build / "bin/panelsim").exists():
        raise Broken(f"{arguments.build} has no bin/panelsim: run 'make build'")
    sources = read_sources((share / "dts").resolve().parent)
    candidates = shuffled(sources, arguments.seed)
    for name in arguments.only or []:
        if not any(is_named(mutant, name) for mutant in candidates):
            raise Broken(f"--only: '{name}' names no mutant; --list prints their ids")
    mutants = [m for m in candidates if not arguments.only or any(is_named(m, name) for name in arguments.only)]
    if arguments.list:
        print("\n".join(mutant.id for mutant in mutants))
        return 0
    drawn = [m for m in mutants if arguments.only or arguments.count or lot(m, arguments.seed) < SHARE]
    boards = sorted(path.stem for path in share.glob("dts/boards/*.dts"))
    if unknown := set(arguments.board or []) - set(boards):
        raise Broken(f"--board: there is no board '{unknown.pop()}'")

    out = arguments.out or arguments.build / "mutate"
    out.mkdir(parents=True, exist_ok=True)
    with (out / "results.jsonl").open("a") as lock, tempfile.TemporaryDirectory(prefix="panelkit-mutate-") as scratch:
        fcntl.flock(lock, fcntl.LOCK_EX)
        (out / "report.md").unlink(missing_ok=True)
        start = time.monotonic()
        print("building the drivers, and booting the boards without a mutant", file=sys.stderr)
        trials = Trials(arguments.build, sources, out, Path(scratch), arguments.jobs, arguments.options, arguments.timeout)
        trials.learn(sorted(set(arguments.board or boards)))
        ready = time.monotonic()
        results = draw(drawn, trials, arguments, out / "results.jsonl")
        print(f"{ready - start:.0f} s to set up, {time.monotonic() - ready:.0f} s for the mutants", file=sys.stderr)

        sample = (f"Seed {arguments.seed} drew {len(results)} of {len(mutants)} mutants, and "
                  f"{sum(bool(r.boards) for r in results.values())} of them booted. Touch is left out."
                  + " Catches of earlier builds were kept." * arguments.survivors)
        comparison, differs = compare(results, candidates, known, arguments)
        text = "\n\n".join(filter(None, [report.survivors(results, sources), report.locations(results, sources),
                                         report.summary(results), sample, comparison])) + "\n"
        (out / "report.md").write_text(text)
    print(text, end="")
    return int(differs)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Broken, DoesNotCompile, OSError, ValueError) as error:
        print(f"mutate: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
