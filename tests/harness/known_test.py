# SPDX-License-Identifier: MIT
"""The comparison with a list of known results."""
import tempfile
import unittest
from pathlib import Path

from harness import TOP
from harness.known import Known, differences, read_known

KNOWN = [Known(["exit 1", "fail bus.lost"], "mainline", "The host is down.", ["a", "b"]),
         Known(["warn supply.off"], "mainline", "A rail stays on.", ["b"])]
FOUND = {"a": {"exit 1", "fail bus.lost"}, "b": {"exit 1", "fail bus.lost", "warn supply.off"}, "c": set()}


class Comparison(unittest.TestCase):
    def differences(self, existing="abc", **changes):
        return differences(KNOWN, FOUND | changes, set(existing))

    def test_the_same_results_and_a_sample_of_them_are_no_difference(self):
        self.assertEqual(self.differences(), [])
        self.assertEqual(differences(KNOWN, {"a": FOUND["a"]}, set("abc")), [])

    def test_a_new_result_differs_whether_or_not_its_subject_is_listed(self):
        self.assertEqual(self.differences(c={"exit 2"}), ["c: 'exit 2' is not listed"])
        self.assertEqual(self.differences(a=FOUND["b"]), ["a: 'warn supply.off' is not listed"])

    def test_a_result_that_has_gone_differs(self):
        self.assertEqual(self.differences(b=FOUND["a"]), ["b: 'warn supply.off' is listed, and did not come"])
        self.assertEqual(len(self.differences(a=set())), 2)

    def test_another_status_differs_both_ways(self):
        self.assertEqual(self.differences(a={"exit 1", "warn bus.lost"}),
                         ["a: 'fail bus.lost' is listed, and did not come", "a: 'warn bus.lost' is not listed"])

    def test_a_subject_that_no_longer_exists_differs_even_in_a_sample(self):
        self.assertEqual(differences(KNOWN, {"c": set()}, set("bc")), ["a: it is listed, and no longer exists"])


class Lists(unittest.TestCase):
    def test_an_entry_without_a_reason_is_refused(self):
        entry = '[[known]]\nresults = ["x"]\nwhose = "ours"\nreason = "r"\nsubjects = ["a"]\n'
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "known.toml")
            path.write_text(entry)
            self.assertEqual(read_known(path), [Known(["x"], "ours", "r", ["a"])])
            for old, new in (('"r"', '""'), ('reason = "r"', ""), ("whose", "owner"), ('["a"]', '"a"'), ("]]", "]")):
                path.write_text(entry.replace(old, new))
                with self.subTest(new), self.assertRaisesRegex(ValueError, "known.toml"):
                    read_known(path)

    def test_the_projects_lists_give_each_result_one_reason(self):
        lists = list(TOP.glob("tests/**/known*.toml"))
        self.assertGreaterEqual(len(lists), 2)
        for path in lists:
            pairs = [(subject, result) for entry in read_known(path) for subject in entry.subjects
                     for result in entry.results]
            self.assertEqual(len(pairs), len(set(pairs)), path)


if __name__ == "__main__":
    unittest.main()
