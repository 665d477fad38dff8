# SPDX-License-Identifier: MIT
"""Lists every mutant of the panel drivers and fragments, and shuffles them. Nothing here knows a driver."""
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from syntax import Source, Statement, tokenize

# An operator, the start and end of the text that it replaces, and what takes its place.
Edit = tuple[str, int, int, str]


@dataclass(frozen=True)
class Mutant:
    # FILE:LINE:OPERATOR, with .2, .3 and so on for more of one operator in a line.
    id: str
    # Like the id, but it stays the same when lines are added elsewhere.
    key: str
    file: str
    operator: str
    start: int
    end: int
    new: str

    @property
    def subject(self) -> str:
        """Its name in the list of known results."""
        return f"{Path(self.file).name} {self.key}"

    def apply(self, text: str) -> str:
        """The lines below keep their numbers, which the object code may hold."""
        lost = text.count("\n", self.start, self.end) - self.new.count("\n")
        return text[:self.start] + self.new + "\n" * lost + text[self.end:]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def line_at(text: str, offset: int) -> str:
    return text[text.rfind("\n", 0, offset) + 1:].partition("\n")[0]


def other_constant(word: str, dice: int) -> str | None:
    """One mutant for each constant, so that constants do not crowd out the rest."""
    if word in ("true", "false"):
        return "false" if word == "true" else "true"
    if re.fullmatch(r"[A-Z][A-Z0-9_]+", word) and word != "NULL":
        # The lowest bit of a GPIO's flags is its polarity.
        return f"({word} {'^' if word.startswith('GPIO_') else '+-'[dice % 2]} 1)"
    if number := re.fullmatch(r"0[xX]([0-9a-fA-F]+)([uUlL]*)", word):
        return f"{int(number[1], 16) ^ 1 << dice % (4 * len(number[1])):#x}{number[2]}"
    if number := re.fullmatch(r"(\d+)([uUlL]*)", word):
        n = int(number[1])
        return f"{1 - n if n < 2 else (n + 1, n - 1, n * 2, n // 2)[dice % 4]}{number[2]}"
    return None


def constants(text: str) -> Iterator[Edit]:
    for token in tokenize(text):
        # A macro that is called, and a node's address, which is part of its name.
        if text[token.end:token.end + 1] == "(" or text[token.start - 1] == "@":
            continue
        line = line_at(text, token.start)
        if new := other_constant(token.text, int(digest(line, token.start - text.rfind("\n", 0, token.start)), 16)):
            yield "constant", token.start, token.end, new


def is_declaration(words: list[str]) -> bool:
    return words[0] not in ("return", "goto") and bool(re.match(r"\w+ (\* )*\w", " ".join(words)))


def c_edits(text: str) -> Iterator[Edit]:
    source = Source(text)
    tokens, words = source.tokens, source.words

    def span(first: int, last: int) -> str:
        return text[tokens[first].start:tokens[last].end]

    def replace(operator: str, first: int, last: int, new: str) -> Edit:
        return operator, tokens[first].start, tokens[last].end, new

    def invert(first: int, last: int) -> Edit:
        return replace("invert", first, last, f"!({span(first, last)})")

    def swap(a: tuple[int, int], b: tuple[int, int]) -> Edit:
        return replace("swap", a[0], b[1], span(*b) + text[tokens[a[1]].end:tokens[b[0]].start] + span(*a))

    def calls(first: int, last: int) -> bool:
        return words[first] != "return" and bool(re.search(r"\w \(", " ".join(words[first:last + 1])))

    plain: dict[int, Statement] = {s.first: s for s in source.statements
                                   if s.simple and not is_declaration(words[s.first:s.last])}
    for s in plain.values():
        yield replace("drop", s.first, s.last, ";")
        following = plain.get(s.last + 1)
        if following and not s.bare and calls(s.first, s.last) and calls(following.first, following.last):
            yield swap((s.first, s.last), (following.first, following.last))
    yield from (invert(*s.condition) for s in source.statements if s.condition)

    for i, word in enumerate(words):
        if word == "?":
            yield invert(source.operand(i, -1), i - 1)
        elif word == "?:":
            left, right = (source.operand(i, -1), i - 1), (i + 1, source.operand(i, 1))
            yield replace("drop", left[0], i, "")
            if words[right[1] + 1] != "?:":
                yield replace("drop", i, right[1], "")
            if calls(*left) and calls(*right):
                yield swap(left, right)
    yield from constants(text)


def fragment_edits(text: str) -> Iterator[Edit]:
    start = None
    for token in tokenize(text):
        if token.text == ";" and start is not None:
            yield "drop", start, token.end, ""
        if token.text in (";", "{", "}"):
            start = None
        elif start is None and not token.in_define:
            start = token.start
    yield from constants(text)


def mutants_of(file: str, text: str) -> list[Mutant]:
    mutants = []
    seen: Counter[str] = Counter()
    for operator, start, end, new in sorted(fragment_edits(text) if file.endswith(".dtsi") else c_edits(text),
                                            key=lambda edit: edit[1:]):
        line = text.count("\n", 0, start) + 1
        name, key = f"{file}:{line}:{operator}", digest(file, line_at(text, start), text[start:end], new)
        seen.update([name, key])
        mutants.append(Mutant(name + (f".{seen[name]}" if seen[name] > 1 else ""), f"{key}.{seen[key]}", file,
                              operator, start, end, new))
    return mutants


def read_sources(top: Path) -> dict[str, str]:
    """panelsim does not judge touch, so drivers/touch and the touch fragments are left out."""
    paths = [*top.glob("drivers/panel/**/*.[ch]"), *top.glob("dts/panels/*.dtsi")]
    return {str(path.relative_to(top)): path.read_text() for path in sorted(paths)
            if not path.name.endswith((".mod.c", "-touch.dtsi"))}


def lot(mutant: Mutant, seed: int) -> float:
    """Its place in the draw, from 0 to 1, which no edit of another line moves."""
    return int(digest(seed, mutant.key), 16) / 2**64


def shuffled(sources: dict[str, str], seed: int) -> list[Mutant]:
    """Every start of this list is a uniform sample, and an edit to a driver leaves the others in their order."""
    return sorted((mutant for file, text in sources.items() for mutant in mutants_of(file, text)),
                  key=lambda mutant: lot(mutant, seed))
