# SPDX-License-Identifier: MIT
"""A guest kernel's files are compiled again without precompiled headers, and the objects compared.

PANELKIT_EVERY=1 takes every file, where the default is a sample.
"""
import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from bench import TOP, BenchTest

EVERY = int(os.environ.get("PANELKIT_EVERY", 250))
# Which of these a function needs depends on the order in which registers were given out.
MOVES = re.compile(r"(mov|add) x, x$|mov w, w$|b$|nop$|adrp|.*\b(sp|x29)\b")


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def instructions(body):
    """In any order, with their constants and the symbols that they refer to, but not their registers."""
    body = re.sub(r"(?m)\s*(//|<|\+0x).*$", "", body)
    lines = (" ".join(line.split()) for line in re.sub(r"\b([xw])(?!29)\d+\b", r"\1", body).splitlines())
    return {line for line in lines if not MOVES.match(line)}


def summary(path):
    """An object's symbols, functions and data, without the counters that macros put into names."""
    def plain(*command):
        return re.sub(r"__\d+_\d+_|(?<=[a-z_])\d+\b|\.\d+\b", "", output(*command, path))

    code = output("aarch64-linux-gnu-objdump", "-dr", "--no-show-raw-insn", "--no-addresses", path)
    functions = sorted((re.sub(r"\.\d+", "", name), sorted(instructions(body)))
                       for name, body in re.findall(r"^<(.+)>:\n((?:\t.*\n)*)", code, re.MULTILINE))
    symbols = sorted(line.split()[:2] for line in plain("aarch64-linux-gnu-nm", "-gP").splitlines())
    data = subprocess.run(["aarch64-linux-gnu-objdump", "-s", "-j.data", "-j.rodata", path], capture_output=True,
                          text=True, check=False).stdout.partition("Contents")[2]
    return symbols, functions, data


class Precompiled(BenchTest):
    def compare(self, name):
        kernel = Path(output(TOP / "scripts/kernel.sh", name).strip())
        records = [text for path in sorted(kernel.rglob(".*.o.cmd")) if ".names" in (text := path.read_text())]
        self.assertGreater(len(records), 500, "the headers were hardly used")
        sample, moved = records[EVERY // 2::EVERY], []
        for record in sample:
            words = shlex.split(record.partition("\n")[0])
            command = [word for word in words[words.index("aarch64-linux-gnu-gcc"):] if not word.startswith("-Wp,-MMD")]
            at = command.index("-o") + 1
            built, command[at] = kernel / command[at], self.tmp / "plain.o"
            output(*command, cwd=kernel)
            ours, plain = summary(built), summary(self.tmp / "plain.o")
            self.assertEqual(ours[0], plain[0], built)
            if ours != plain:
                moved.append(built)
        # Now and then GCC lays a file's static data or a stack frame out in another order, which moves offsets.
        print(f"{name}: of {len(sample)} files, these differ in more than order: {moved}")
        self.assertLessEqual(len(moved), max(1, len(sample) // 50))

    def test_6_12(self):
        self.compare("6.12")

    def test_6_1(self):
        self.compare("6.1")

    def test_6_12_debug(self):
        self.compare("6.12-debug")

    def test_only_a_macro_that_the_headers_name_keeps_a_file_from_them(self):
        script = TOP / "scripts/kernel-cc.sh"
        for name in re.search(r"^headers=\((.*)\)", script.read_text(), re.MULTILINE)[1].split():
            self.write(f"include/linux/{name}", "")
        self.write("include/linux/module.h", "#ifndef SEEN\n#define SEEN\n#ifdef SWITCH\nint switched;\n#endif\n#endif\n")
        forced, folder = self.write("forced.h", ""), self.tmp / "pch"
        folder.mkdir()

        def compiled(first_line):
            """Whether the precompiled header was used, and whether the header saw SWITCH."""
            before = set(folder.glob("*.names"))
            output("bash", script, folder, "aarch64-linux-gnu-gcc", f"-I{self.tmp}/include", "-include", forced,
                   '-DKBUILD_MODNAME="a"', "-c", "-o", self.tmp / "a.o",
                   self.write("a.c", f"{first_line}\n#include <linux/module.h>\nint own;\n"))
            return set(folder.glob("*.names")) != before, "switched" in output("aarch64-linux-gnu-nm", self.tmp / "a.o")

        self.assertIn((True, False), [compiled("") for _ in range(10)])
        self.assertEqual(compiled("#define UNRELATED 1"), (True, False))
        self.assertEqual(compiled("#define SWITCH 1"), (False, True))
        self.assertEqual(compiled("#undef SWITCH"), (False, False))
        self.assertEqual(compiled("#pragma pack(1)"), (False, False))

    def test_the_comparison_sees_a_change(self):
        def compiled(source):
            output("aarch64-linux-gnu-gcc", "-Os", "-c", self.write("a.c", source), cwd=self.tmp)
            return summary(self.tmp / "a.o")

        for source in ("int f(int x) { return x + @; }", "int f(int *x) { return x[@]; }", "const int table[] = { @ };",
                       "int g@x(void); int f(void) { return g@x(); }"):
            self.assertNotEqual(compiled(source.replace("@", "1")), compiled(source.replace("@", "2")), source)


if __name__ == "__main__":
    unittest.main()
