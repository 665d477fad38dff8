# SPDX-License-Identifier: MIT
"""Says whether a finding's location is the place of a mutant's edit."""
from dataclasses import dataclass

from generate import Mutant
from syntax import Source, tokenize


@dataclass(frozen=True)
class Finding:
    id: str
    status: str
    # FILE:LINE, or empty if it has none.
    location: str
    related: list[str]


def edited_span(mutant: Mutant, text: str) -> tuple[int, int]:
    """The start and end of the function, table, #define or property that holds the edit, in the unmutated text."""
    tokens = tokenize(text)
    if next(token for token in tokens if token.start >= mutant.start).in_define:
        return mutant.start, mutant.end
    source = Source(text)
    start, i = source.tokens[0].start, 0
    while True:
        word, last = source.words[i], i
        if mutant.file.endswith(".dtsi"):
            ends = word in (";", "{", "}")
        else:
            last = source.skip(i) - 1
            ends = word == ";" or word == "{" and source.words[i - 1] == ")"
        if ends and source.tokens[last].end >= mutant.end or last + 1 == len(source.tokens):
            return start, source.tokens[last].end
        i = last + 1
        start = source.tokens[i].start if ends else start


def edited_lines(mutant: Mutant, text: str) -> set[int]:
    """A property that is dropped has no line left, so there the line that opens its node counts."""
    start, end = edited_span(mutant, text)
    if mutant.file.endswith(".dtsi") and mutant.operator == "drop":
        source = Source(text)
        start = end = max((token.start for i, token in enumerate(source.tokens)
                           if token.text == "{" and token.start < start < source.tokens[source.partner[i]].start), default=0)
    return set(range(text.count("\n", 0, start) + 1, text.count("\n", 0, end) + 2))


def points_at(location: str, mutant: Mutant, text: str) -> bool:
    file, _, line = location.rpartition(":")
    return f"/{file}".endswith(f"/{mutant.file}") and int(line) in edited_lines(mutant, text)
