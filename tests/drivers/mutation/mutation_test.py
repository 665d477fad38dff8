# SPDX-License-Identifier: MIT
"""The mutants that 'make mutate' makes, how it tells traces apart, and a few mutants from end to end."""
import json
import subprocess
import sys
import tempfile
import unittest
from argparse import Namespace
from pathlib import Path

import compare
import reach
import report
from generate import mutants_of, read_sources, shuffled
from harness import BIN, TOP, no_guest
from harness.known import Known
from locations import points_at
from mutate import SEED, TRIES, compare as compare_with_known
from trial import Outcome, Result

DRIVER = """#include <linux/8250.h>
#define WAIT 1 /* 2 */
static int on(struct p *p)
{
    int ret = get(p);

    if (p->a)
        pin(p, "3;");
    wait(p);
    ret = a(p) ?:
          b(p, c(p)) ?: d(p);
    do {
        ret = p->b == p->c ? x : y;
    } while (more(p));
out:
    return ret;
}
"""


def squeezed(text):
    return "".join(text.split())


@no_guest
class Generator(unittest.TestCase):
    def assert_edits(self, file, text, operator, *edits):
        made = [squeezed(m.apply(text)) for m in mutants_of(file, text) if m.operator == operator]
        self.assertCountEqual(made, [squeezed(text).replace(squeezed(old), squeezed(new)) for old, new in edits])

    def test_drops_statements_and_links_but_no_declaration(self):
        statements = ['pin(p, "3;");', "wait(p);", "ret = a(p) ?: b(p, c(p)) ?: d(p);", "ret = p->b == p->c ? x : y;",
                      "return ret;"]
        self.assert_edits("a.c", DRIVER, "drop", *((statement, ";") for statement in statements),
                          ("a(p) ?:", ""), ("b(p, c(p)) ?:", ""), ("?: d(p)", ""))

    def test_inverts_conditions(self):
        self.assert_edits("a.c", DRIVER, "invert", *((c, f"!({c})") for c in ("p->a", "p->b == p->c", "more(p)")))

    def test_swaps_calls_but_not_out_of_an_if(self):
        chain = "ret = a(p) ?: b(p, c(p)) ?: d(p);"
        self.assert_edits("a.c", DRIVER, "swap", (f"wait(p); {chain}", f"{chain} wait(p);"),
                          ("a(p) ?: b(p, c(p))", "b(p, c(p)) ?: a(p)"), ("b(p, c(p)) ?: d(p)", "d(p) ?: b(p, c(p))"))

    def test_changes_no_comment_string_or_include(self):
        self.assert_edits("a.c", DRIVER, "constant", ("WAIT 1", "WAIT 0"))

    def test_fragments(self):
        text = '#include "a.dtsi"\n&spi { #size-cells = <0>; p: panel@0 { x-gpios = <&g GPIO_ACTIVE_LOW>; flip; }; };\n'
        self.assert_edits("a.dtsi", text, "drop", ("#size-cells = <0>;", ""), ("x-gpios = <&g GPIO_ACTIVE_LOW>;", ""),
                          ("flip;", ""))
        self.assert_edits("a.dtsi", text, "constant", ("<0>", "<1>"), ("GPIO_ACTIVE_LOW", "(GPIO_ACTIVE_LOW ^ 1)"))

    def test_the_draw_depends_on_the_seed_and_not_on_line_numbers(self):
        def keys(text, seed):
            return [mutant.key for mutant in shuffled({"a.c": text}, seed)]

        self.assertEqual(keys(DRIVER, 1), keys("\n\n" + DRIVER, 1))
        self.assertNotEqual(keys(DRIVER, 1), keys(DRIVER, 2))

    def test_every_shipping_mutant_is_a_change_with_a_name_of_its_own(self):
        sources = read_sources(TOP)
        mutants = shuffled(sources, 1)
        self.assertEqual({len({m.id for m in mutants}), len({m.key for m in mutants})}, {len(mutants)})
        self.assertEqual([m.id for m in mutants if m.apply(sources[m.file]) == sources[m.file]], [])
        self.assertLessEqual({file for file in sources if not file.endswith(".h")}, {m.file for m in mutants})


@no_guest
class Boards(unittest.TestCase):
    def test_a_probe_stays_inside_its_if(self):
        self.assertRegex(reach.instrumented("a.c", DRIVER), r'if \(p->a\)\s+\{printk_once\(.*\); pin\(p, "3;"\);\}')

    def test_another_way_through_the_function_comes_before_other_differences(self):
        reached = {"cheap": {1}, "twin": {1}, "far": {1, 7, 8, 9}, "near": {2}}
        self.assertEqual(reach.in_order(reached, {1, 2}), ["cheap", "near", "far", "twin"])


@no_guest
class Classifier(unittest.TestCase):
    RECORDS = ["step name=first-light", "rail name=vcc on=1", "spi data=11", "pin name=bl-en level=1"]
    MS = [50, 60, 70, 80]

    def kind(self, records=RECORDS, ms=MS):
        def trace(records, ms):
            return "panelkit-trace 1\n" + "".join(f"{round(t * 1e6)} {record}\n" for t, record in zip(ms, records))

        found = compare.difference(trace(self.RECORDS, self.MS), trace(records, ms))
        return found and found.kind

    def test_a_slower_boot_and_a_few_instructions_are_no_change(self):
        self.assertIsNone(self.kind(ms=[50.2, 60.201, 70.203, 80]))

    def test_another_line_of_the_driver_is_no_change(self):
        self.assertIsNone(self.kind([f"{record} at=a.c:5" for record in self.RECORDS]))

    def test_waits(self):
        self.assertIn("longer", self.kind(ms=[50, 60, 70.02, 80]))
        self.assertIn("shorter", self.kind(ms=[50, 60, 69, 79]))
        self.assertIn("longer", self.kind(ms=[55, 65, 75, 85]))

    def test_records(self):
        step, rail, spi, pin = self.RECORDS
        self.assertIn("order", self.kind([step, spi, rail, pin]))
        self.assertIn("`spi` record", self.kind([step, rail, "spi data=10", pin]))
        self.assertIn("missing", self.kind([step, rail, spi]))
        self.assertIn("added", self.kind([*self.RECORDS, pin], [*self.MS, 90]))

    def test_the_score_counts_every_changed_survivor_and_nothing_else(self):
        def results(caught):
            return dict(enumerate(map(Result, [Outcome.CAUGHT] * (caught - 1) + list(Outcome))))

        self.assertEqual(report.score(results(19)), (19, 20))


@no_guest
class KnownResults(unittest.TestCase):
    MUTANTS = shuffled({"a.c": DRIVER * 8}, SEED)
    DEFAULTS = dict(known=None, board=None, options=[], tries=TRIES)

    def differs(self, outcome, listed, mutant=MUTANTS[0], **options):
        known = [Known([listed], "datasheet", "It is allowed.", [mutant.subject])] if listed else []
        return compare_with_known({mutant: Result(outcome)}, self.MUTANTS, known, Namespace(**self.DEFAULTS | options))[1]

    def test_each_outcome_matches_only_its_own_entry(self):
        entries = {Outcome.CHANGED: "survives", Outcome.UNCHANGED: "survives", Outcome.UNREACHED: "is not reached"}
        for outcome in Outcome:
            for listed in (None, "survives", "is not reached"):
                self.assertEqual(self.differs(outcome, listed), entries.get(outcome) != listed, (outcome, listed))

    def test_the_list_speaks_only_of_the_default_sample_and_boards(self):
        self.assertFalse(self.differs(Outcome.CHANGED, None, self.MUTANTS[-1]))
        self.assertFalse(self.differs(Outcome.CHANGED, None, board=["one"]))
        self.assertTrue(self.differs(Outcome.CHANGED, None, self.MUTANTS[-1], board=["one"], known=Path("own.toml")))


@no_guest
class Locations(unittest.TestCase):
    def lines(self, file, text, operator, old):
        (mutant, *_) = [m for m in mutants_of(file, text) if (m.operator, text[m.start:m.end]) == (operator, old)]
        self.assertFalse(any(points_at(f"/top/other-{file}:{line}", mutant, text) for line in range(30)))
        return [line for line in range(30) if points_at(f"/top/{file}:{line}", mutant, text)]

    def test_in_c_the_place_is_the_function_the_table_or_the_define(self):
        text = DRIVER + "static int table[] = {\n 7,\n};\nvoid off(void)\n{\n cut();\n}\n"
        self.assertEqual(self.lines("a.c", text, "drop", "wait(p);"), list(range(3, 18)))
        self.assertEqual(self.lines("a.c", text, "constant", "1"), [2])
        self.assertEqual(self.lines("a.c", text, "constant", "7"), [18, 19, 20])
        self.assertEqual(self.lines("a.c", text, "drop", "cut();"), [21, 22, 23, 24])

    def test_in_a_tree_it_is_the_property_or_the_node_that_lost_it(self):
        text = "&spi {\n panel {\n  a = <3>,\n   <4>;\n  port { };\n  flip;\n };\n};\n"
        self.assertEqual(self.lines("a.dtsi", text, "constant", "4"), [3, 4])
        self.assertEqual(self.lines("a.dtsi", text, "drop", "flip;"), [2])


class EndToEnd(unittest.TestCase):
    def test_a_few_mutants(self):
        sources = read_sources(TOP)

        def drop(file, text):
            return next(m for m in mutants_of(file, sources[file])
                        if m.operator == "drop" and sources[file][m.start:m.end].startswith(text))

        driver = "drivers/panel/lvds/panel-ptec-pt1076104a.c"
        expected = {drop(driver, "panelkit_wait(T5_"): Outcome.CAUGHT,
                    drop("dts/panels/pt1076104a.dtsi", "pwms"): Outcome.CAUGHT,
                    drop(driver, "pt->lvds.powered = false"): Outcome.UNCHANGED,
                    drop(driver, "return PTR_ERR(pt)"): Outcome.UNREACHED,
                    drop(driver, "return container_of"): Outcome.INVALID}
        with tempfile.TemporaryDirectory() as out:
            known = Path(out, "known.toml")
            command = [sys.executable, "-B", Path(__file__).with_name("mutate.py"), BIN.parent, "--out", out, "--jobs", "1",
                       "--board", "pt1076104a", "--timeout", "180", "--known", known, *(f"--only={m.id}" for m in expected)]
            entries = [f'[[known]]\nresults = ["{result}"]\nwhose = "a"\nreason = "b"\nsubjects = ["{mutant.subject}"]\n'
                       for mutant, outcome in expected.items() for result in report.as_listed(Result(outcome))]
            # The second run resumes, has nothing left to do, and finds a survivor that its list lacks.
            for code in (0, 1):
                known.write_text("".join(entries[code:]))
                process = subprocess.run(command, capture_output=True, text=True, check=False)
                self.assertEqual(process.returncode, code, process.stdout + process.stderr)
                self.assertIn("Caught: 2 of 2", process.stdout)
                rows = map(json.loads, filter(None, Path(out, "results.jsonl").read_text().splitlines()))
                self.assertCountEqual([(row["id"], row["outcome"]) for row in rows],
                                      [(m.id, o) for m, o in expected.items()])


if __name__ == "__main__":
    unittest.main()
