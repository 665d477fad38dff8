# SPDX-License-Identifier: MIT
"""Runs kbuild once, and then builds each mutant by the commands that kbuild saved."""
import os
import re
import shlex
import shutil
import subprocess
import threading
from collections.abc import Sequence
from pathlib import Path


class Broken(Exception):
    """The run cannot go on, and no mutant is to blame."""


class DoesNotCompile(Exception):
    pass


def output_of(command: Sequence[str | Path], cwd: Path | None = None, failure: type[Exception] = Broken) -> str:
    environment = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    process = subprocess.run(command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                             errors="replace", check=False)
    if process.returncode:
        raise (failure if process.returncode > 0 else Broken)(f"{command[0]} failed:\n{process.stderr[-2000:]}")
    return process.stdout


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def copy_if_changed(source: str, target: str) -> None:
    if not os.path.exists(target) or Path(source).read_bytes() != Path(target).read_bytes():
        shutil.copy(source, target)


def as_source_folder(tree: Path) -> str:
    """The option with which modules.sh lets panelsim know a driver's files from the kernel's."""
    return f"-fdebug-prefix-map={tree}=/panelkit-driver"


class Kbuild:
    """Objects and sources are named by their paths under `tree`."""

    def __init__(self, kernel: Path, top: Path, tree: Path, scratch: Path, jobs: int) -> None:
        self.kernel, self.tree, self.scratch = kernel, tree, scratch
        shutil.copytree(top / "drivers", tree / "drivers", dirs_exist_ok=True, copy_function=copy_if_changed,
                        ignore=shutil.ignore_patterns(".*", "*.o", "*.ko", "*.mod", "*.mod.c", "modules.order"))
        copy_if_changed(str(top / "Kbuild"), str(tree / "Kbuild"))
        script = top.resolve().parent / "userspace/panelsim/kernels/line-tables.sh"
        line_tables = output_of(["bash", "-c", '. "$0"; line_table_flags "$1"', script, kernel]).strip()
        output_of(["make", "-C", kernel, f"M={tree}", f"-j{jobs}", "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-",
                   "CONFIG_DEBUG_INFO=", f"KCFLAGS={line_tables} {as_source_folder(tree)}", "modules"])

        modules = [Path(line) for line in (tree / "modules.order").read_text().split() if "/drivers/panel/" in line]
        self.modules = {module: [Path(part) for part in module.with_suffix(".mod").read_text().split()]
                        for module in modules}
        self.inputs = {part: {os.path.relpath(word, tree) for word in self.saved(part).split()
                              if word.startswith(f"{tree}/")}
                       for parts in self.modules.values() for part in parts}
        self.exported = {line.split()[1] for folder in (kernel, tree)
                         for line in (folder / "Module.symvers").read_text().splitlines()}
        self.unmutated: dict[Path, bytes] = {}
        self.locks = {part: threading.Lock() for part in self.inputs}

    @staticmethod
    def saved(target: Path) -> str:
        return target.with_name(f".{target.name}.cmd").read_text()

    def command(self, target: Path) -> list[str]:
        return shlex.split(self.saved(target).partition("\n")[0].partition(" := ")[2])

    def users(self, file: str) -> set[Path]:
        return {part for part, inputs in self.inputs.items() if file in inputs}

    def objects_for(self, name: str) -> set[Path]:
        """The objects of this module and of those of ours that it needs."""
        for module, parts in self.modules.items():
            if module.stem.replace("-", "_") == name.replace("-", "_"):
                needs = re.findall(r'MODULE_INFO\(depends, "(.*)"\)', module.with_suffix(".mod.c").read_text())[0]
                return set(parts).union(*map(self.objects_for, needs.split(",")))
        return set()

    def compiler(self, part: Path) -> list[str]:
        """Without the files, and without the -include options, which go into the precompiled header."""
        command = self.command(part)
        return [word for before, word in zip(["", *command], command[:command.index("-c")])
                if "-include" not in (before, word) and not word.startswith("-Wp,-MMD")]

    def header(self, part: Path) -> Path:
        return self.scratch / part.relative_to(self.tree).with_suffix(".h")

    def prepare(self, part: Path) -> None:
        """Precompiles the kernel's headers, which take most of the compiler's time."""
        with self.locks[part]:
            if part in self.unmutated:
                return
            command = self.command(part)
            lines = [f'#include "{path}"' for option, path in zip(command, command[1:]) if option == "-include"]
            for file in sorted(self.inputs[part]):
                if re.fullmatch(r"drivers/panel/.*\.[ch]", file):
                    lines += re.findall(r"^#include <.*>", (self.tree / file).read_text(), re.MULTILINE)
            write(self.header(part), "\n".join(lines) + "\n")
            output_of([*self.compiler(part), "-iquote", self.kernel, "-x", "c-header", self.header(part)], self.kernel)
            self.unmutated[part] = self.compile(part, self.tree, self.header(part).with_suffix(".o"), Broken)

    def compile(self, part: Path, tree: Path, out: Path, failure: type[Exception]) -> bytes:
        """Returns the object without its line tables, which may differ where the code does not."""
        compiler, *options = self.compiler(part)
        output_of([compiler, "-include", self.header(part), *options, f"-fmacro-prefix-map={tree}={self.tree}", "-pipe",
                   as_source_folder(tree), "-c", "-o", out, tree / part.relative_to(self.tree).with_suffix(".c")],
                  self.kernel, failure)
        output_of(["aarch64-linux-gnu-strip", "--strip-debug", "-o", out.with_suffix(".code"), out])
        return out.with_suffix(".code").read_bytes()

    def build(self, edited: dict[str, str], objects: set[Path], tree: Path, out: Path) -> list[Path]:
        """Compiles the objects in `tree`, puts each module that changes into `out`, and returns the objects that did."""
        for file in set().union(*self.inputs.values()):
            if re.fullmatch(r"drivers/panel/.*\.[ch]", file):
                write(tree / file, edited.get(file) or (self.tree / file).read_text())
        changed = {}
        for part in objects:
            self.prepare(part)
            mutated = tree / part.relative_to(self.tree)
            if self.compile(part, tree, mutated, DoesNotCompile) != self.unmutated[part]:
                changed[part] = mutated

        for module, parts in self.modules.items():
            if changed.keys() & parts:
                self.link(module, [changed.get(part, part) for part in parts], out / f"{module.stem}.ko")
        return list(changed)

    def link(self, module: Path, parts: list[Path], out: Path) -> None:
        target = module.with_suffix(".ko")
        swaps = {str(module): parts, str(target): [out]}
        command: list[str | Path] = []
        for word in self.command(target):
            command += swaps.get(word, [word])
        out.unlink(missing_ok=True)
        output_of(command, self.kernel)
        # modpost would refuse it, and a module that does not load must not count as caught.
        if missing := set(output_of(["aarch64-linux-gnu-nm", "-uj", out]).split()) - self.exported:
            raise DoesNotCompile(f"undefined: {missing}")
