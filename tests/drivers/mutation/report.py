# SPDX-License-Identifier: MIT
"""The score, the survivors, and how well the findings are located, as Markdown."""
import difflib
import random
from collections import Counter
from collections.abc import Sequence

from generate import Mutant
from locations import points_at
from trial import Outcome, Result

Results = dict[Mutant, Result]


def score(results: Results) -> tuple[int, int]:
    """How many were caught, and out of how many that are known to change something."""
    counts = Counter(result.outcome for result in results.values())
    return counts[Outcome.CAUGHT], counts[Outcome.CAUGHT] + counts[Outcome.CHANGED]


def as_listed(result: Result) -> set[str]:
    """A catch needs no entry. Whether a survivor's trace differs is left out, as a compiler may tip that."""
    names = {Outcome.CHANGED: "survives", Outcome.UNCHANGED: "survives", Outcome.UNREACHED: "is not reached"}
    return {names[result.outcome]} if result.outcome in names else set()


def table(titles: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines: list[Sequence[object]] = [titles, ["---"] * len(titles), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def source_diff(mutant: Mutant, text: str) -> str:
    return "\n".join(list(difflib.unified_diff(text.splitlines(), mutant.apply(text).splitlines(), n=1, lineterm=""))[3:])


def survivors(results: Results, sources: dict[str, str]) -> str:
    changed = sorted((item for item in results.items() if item[1].outcome == Outcome.CHANGED),
                     key=lambda item: (item[1].kind, item[0].file, item[0].start))
    parts = []
    for kind in dict.fromkeys(result.kind for _, result in changed):
        parts.append(f"## Survivors: {kind}")
        parts += [f"`{mutant.id}`, or `{mutant.subject}`, passed on {', '.join(result.boards)}.\n\n"
                  f"```diff\n{source_diff(mutant, sources[mutant.file])}\n\n{result.detail}\n```"
                  for mutant, result in changed if result.kind == kind]
    return "\n\n".join(parts)


def locations(results: Results, sources: dict[str, str], sample: int = 20) -> str:
    caught = sorted((mutant for mutant in results if results[mutant].outcome == Outcome.CAUGHT), key=lambda m: m.key)
    if not caught:
        return ""
    findings = [finding for mutant in caught for finding in results[mutant].findings]
    shares = [f"{sum(bool(f.location) for f in findings if f.status == status)} of "
              f"{sum(f.status == status for f in findings)} {noun}"
              for status, noun in (("fail", "failures"), ("warn", "warnings"))]

    def hits(mutant: Mutant) -> tuple[bool, bool]:
        own = results[mutant].findings
        direct, related = (any(points_at(place, mutant, sources[mutant.file]) for place in places if place)
                           for places in ([f.location for f in own], [place for f in own for place in f.related]))
        return direct, direct or related

    def count(mutants: list[Mutant]) -> str:
        direct, any_line = (sum(column) for column in zip(*map(hits, mutants)))
        return f"{direct} have a finding located at the edit, and {any_line} if its related lines count too."

    drawn = random.Random(1).sample(caught, min(sample, len(caught)))
    rows = [[f"`{mutant.id}`", "yes" if hits(mutant)[0] else "related" if hits(mutant)[1] else "no",
             " ".join(dict.fromkeys(f.location.rpartition("/")[2] for f in results[mutant].findings if f.location))]
            for mutant in drawn]
    return "\n\n".join([
        "## Locations", f"{' and '.join(shares)} have a location.",
        "The edit's place is its function, table, `#define` or property, or the node from which a property was dropped.",
        f"Of all {len(caught)} caught mutants, {count(caught)}", f"Of {len(drawn)} drawn at random, {count(drawn)}",
        table(["mutant", "at the edit", "locations"], rows)])


def summary(results: Results) -> str:
    operators = ("drop", "constant", "invert", "swap")
    counts = Counter((result.outcome, mutant.operator) for mutant, result in results.items())
    rows = [[outcome, *(counts[outcome, o] for o in operators), sum(counts[outcome, o] for o in operators)]
            for outcome in Outcome]
    parts = ["## Score", table(["outcome", *operators, "all"], rows)]
    for outcome, title in ((Outcome.CAUGHT, "first caught by"), (Outcome.CHANGED, "kind of survivor")):
        kinds = Counter(r.kind.partition(".")[0] for r in results.values() if r.outcome == outcome)
        if kinds:
            parts.append(table([title, "mutants"], kinds.most_common()))
    caught, total = score(results)
    parts.append(f"Caught: {caught} of {total}, or {1000 * caught // total / 10} %."
                 if total else "No mutant changed a trace, so there is no score.")
    return "\n\n".join(parts)
