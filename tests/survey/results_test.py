# SPDX-License-Identifier: MIT
"""What the survey takes from a run, and how two surveys are compared."""
import json
import subprocess
import unittest

from harness import BIN, TOP
from harness.panelsim import PanelsimTest
from results import results_of


def report(message, **statuses):
    return {"verdict": "warn", "checks": [{"id": f"bus.{name}", "status": status, "message": message}
                                          for name, status in statuses.items()]}


class Results(PanelsimTest):
    def test_they_are_ids_statuses_and_the_exit_code(self):
        run = report("words", lost="fail", dma="warn", te="pass", mode="skip", length="skip")
        run["checks"][-1]["inconclusive"] = True
        self.assertEqual(results_of(1, run), {"exit 1", "fail bus.lost", "warn bus.dma", "inconclusive bus.length"})
        self.assertEqual(results_of(0, report("words", te="pass")), set())
        self.assertEqual(results_of(-11, {}), {"exit -11"})

    def diff(self, **runs):
        self.write("old/a/results.json", json.dumps(report("words", dma="warn", te="pass")))
        for name, run in runs.items():
            self.write(f"new/{name}/results.json", json.dumps(run))
        done = subprocess.run([TOP / "tests/survey/diff.py", "old", "new"], cwd=self.tmp, capture_output=True, text=True,
                              check=False)
        return done.returncode, done.stdout.splitlines()[:-1]

    def test_two_surveys_differ_by_a_status_or_a_run_and_not_by_a_message(self):
        self.assertEqual(self.diff(), (2, []))
        self.assertEqual(self.diff(a=report("other words", te="pass", dma="warn")), (0, []))
        self.assertEqual(self.diff(a=report("words", dma="warn", te="skip"), b=report("")),
                         (1, ["- pass bus.te, 1 times: a", "+ skip bus.te, 1 times: a",
                              "+ a run, 1 times: b"]))

    def test_a_listed_board_that_gives_another_result_fails_the_survey_but_not_the_benchmark(self):
        """panelsim refuses this tree's dual DSI before it needs a kernel."""
        tree = "rk3399-gru-scarlet-dumo"
        known = self.write("known.toml", f'[[known]]\nresults = ["lit"]\nwhose = "a"\nreason = "b"\nsubjects = ["{tree}"]')
        command = [TOP / "tests/survey/boards.py", "--panelsim", BIN / "panelsim", "--out", self.tmp, "--known", known, tree]
        for options, code in ((["--report-only"], 0), ([], 1)):
            done = subprocess.run(command + options, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        self.assertIn(f"{tree}: 'lit' is listed, and did not come", done.stdout)


if __name__ == "__main__":
    unittest.main()
