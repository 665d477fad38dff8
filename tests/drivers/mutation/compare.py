# SPDX-License-Identifier: MIT
"""Says how a mutant's trace differs from that of the unmutated driver."""
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

# Other code takes another number of instructions, each of which is a nanosecond to the guest.
WIRE_TOLERANCE_NS = 10_000
WIRE = ("rail", "pin", "pwm", "video", "dsi", "dphy", "packet", "spi", "spi-end", "parallel")
# While modules load, and next to any other record, the kernel also allocates memory, which is then laid out otherwise.
TOLERANCE_NS = 500_000
# These fields are readings of the guest's clock, which the times of the records cover.
CLOCK_FIELDS = {"vblank": ("time", "sequence"), "parallel": ("cycle", "high", "low", "setup", "hold")}


@dataclass(frozen=True)
class Record:
    time: int
    kind: str
    fields: tuple[str, ...]

    @property
    def content(self) -> tuple[str, ...]:
        return self.kind, *(f for f in self.fields if f.partition("=")[0] not in CLOCK_FIELDS.get(self.kind, ()))

    def __str__(self) -> str:
        fields = (field if len(field) < 60 else f"{field[:40]}...{field[-8:]}" for field in self.fields)
        return " ".join([str(self.time), self.kind, *fields])


@dataclass(frozen=True)
class Difference:
    kind: str
    detail: str


def parse(trace: str) -> list[Record]:
    rows = (line.split() for line in trace.splitlines()[1:] if line.strip() and not line.startswith("#"))
    # Which line of a driver caused a record makes no difference to the module.
    return [Record(int(time), kind, tuple(f for f in fields if not f.startswith("at="))) for time, kind, *fields in rows]


def step_at(records: list[Record], index: int) -> str:
    return next((r.fields[0].partition("=")[2] for r in reversed(records[:index]) if r.kind == "step"), "boot")


def content_difference(old: list[Record], new: list[Record]) -> Difference | None:
    before, after = [r.content for r in old], [r.content for r in new]
    if before == after:
        return None
    i = next(i for i, (a, b) in enumerate(zip_longest(before, after)) if a != b)
    if Counter(before) == Counter(after):
        kind = "records come in another order"
    elif len(old) != len(new):
        kind = "records are added" if len(new) > len(old) else "records are missing"
    else:
        gone = next(iter(Counter(before) - Counter(after)))
        kind = f"a `{gone[0]}` record differs"
    lines = [f"{sign} {records[i] if i < len(records) else 'nothing'}" for sign, records in (("-", old), ("+", new))]
    return Difference(kind, "\n".join([f"in step {step_at(old, i)}:", *lines]))


def time_difference(old: list[Record], new: list[Record]) -> Difference | None:
    """Only the first wait that differs is named, as it moves the rest against the timer tick and the vblank.

    A record follows the one before it, or one of those clocks. So it may be as late as any earlier record was.
    """
    delays, booting = {0}, True
    for i, (a, b) in enumerate(zip(old, new)):
        delay = b.time - a.time
        on_wire = not booting and a.kind in WIRE and old[i - 1].kind in WIRE
        if min(abs(delay - known) for known in delays) > (WIRE_TOLERANCE_NS if on_wire else TOLERANCE_NS):
            was, now = (records[i].time - (records[i - 1].time if i else 0) for records in (old, new))
            return Difference(f"only times differ, and a wait is {'longer' if now > was else 'shorter'}",
                              f"in step {step_at(old, i)}, {now / 1e6:.3f} ms in place of {was / 1e6:.3f} ms between:\n"
                              f"  {new[max(i - 1, 0)]}\n  {b}")
        delays.add(delay)
        booting = booting and a.content != ("step", "name=first-light")
    return None


def difference(unmutated: str, mutated: str) -> Difference | None:
    old, new = parse(unmutated), parse(mutated)
    return content_difference(old, new) or time_difference(old, new)
