#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Measures panelctl beside modetest in one guest. Run 'make build' first.

usage: panelctl.py [BUILD_DIR]
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

BUILD = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "build")
ROUNDS = 9
# modetest's plain is a grey.
PATTERNS = {"plain": "grey", "smpte": "smpte", "gradient": "gradient"}
FORMAT_ROUNDS = 3
FIND = "$(panelctl list | sed -n 's/^  {} \\([0-9]*\\) ({}).*/\\1/p')"
# The options of modetest and of panelctl, for a format.
SCENES = {
    "the primary plane": ("-s LVDS-1:1280x800@{}", "-f {}"),
    "an overlay": ("-s LVDS-1:1280x800 -P $overlay@$crtc:640x480+64+64@{}", "--plane overlay:640x480+64+64@{}"),
}


def in_guest(steps: dict[str, str]) -> dict[str, list[str]]:
    """The guest's output, as lists of lines by the name of the step."""
    script = "set -e\n" + "".join(f"echo '@{name}'; {step}\n" for name, step in steps.items())
    with tempfile.TemporaryDirectory() as out:
        command = [f"{BUILD}/bin/panelsim", "exec", "atm1010l1", "--out", out]
        command += ["--file", f"{BUILD}/arm64/bin/panelctl-meter"]
        text = subprocess.run([*command, "--", "sh", "-c", script], check=True, stdout=subprocess.PIPE, text=True).stdout
    return {part.split("\n")[0]: part.splitlines()[1:] for part in ("\n" + text).split("\n@")[1:]}


def format_ratios() -> dict[str, dict[str, float]]:
    """Our time over modetest's, by scene and format. A format that modetest does not show is left out."""
    listed = json.loads("\n".join(in_guest({"list": "panelctl list --json"})["list"]))
    formats = [name for name in listed["devices"][0]["planes"][0]["formats"] if re.fullmatch(r"\w{4}", name)]
    steps = {"ids": f"crtc={FIND.format('crtc', 'crtc-0')}; overlay={FIND.format('plane', 'plane-1')}"}
    repeat = f"for i in $(seq {FORMAT_ROUNDS}); do /panelctl-meter picture %s; done"
    for scene, (theirs, ours) in SCENES.items():
        for name in formats:
            modetest = f"modetest -M panelsim {theirs.format(name)}"
            refuses = f"echo | {modetest} 2>&1 | grep -qiE 'unknown|unsupported|fail|usage'"
            steps[f"modetest {scene} {name}"] = f"{refuses} || " + repeat % f"{modetest} 2>/dev/null"
            steps[f"panelctl {scene} {name}"] = repeat % f"panelctl show smpte {ours.format(name)}"
    times = {name: statistics.median(float(line.split()[0]) for line in lines)
             for name, lines in in_guest(steps).items() if lines}
    return {scene: {name: times[f"panelctl {scene} {name}"] / times[f"modetest {scene} {name}"]
                    for name in formats if f"modetest {scene} {name}" in times} for scene in SCENES}


def measure() -> dict[str, list[str]]:
    subprocess.run(["cmake", "--build", BUILD / "arm64", "--target", "panelctl-meter"], check=True, stdout=sys.stderr)
    steps = {}
    for theirs, ours in PATTERNS.items():
        repeat = f"for i in $(seq {ROUNDS}); do /panelctl-meter picture %s 2>/dev/null; done"
        steps[f"modetest {theirs}"] = repeat % f"modetest -M panelsim -s LVDS-1:1280x800 -F {theirs}"
        steps[f"panelctl {theirs}"] = repeat % f"panelctl show {ours}"
    steps["fill"] = "/panelctl-meter fill panelsim"
    steps["memory"] = "for c in 'show border --flip' 'show bitwalk'; do /panelctl-meter picture panelctl $c; done"
    steps["check"] = "panelctl show >/dev/null & sleep 2; panelctl check --json; kill $!; wait"
    return in_guest(steps)


def stripped_size() -> int:
    with tempfile.NamedTemporaryFile() as copy:
        subprocess.run(["aarch64-linux-gnu-strip", "-o", copy.name, BUILD / "arm64/bin/panelctl"], check=True)
        return Path(copy.name).stat().st_size


def main() -> None:
    results = measure()

    def column(name: str, index: int) -> list[float]:
        return [float(line.split()[index]) for line in results[name]]

    print("The guest is the atm1010l1 board (1280x800) on virtual time: 1 ns an instruction, and no caches.")
    print(f"User and kernel CPU time from exec to a held picture; median and highest of {ROUNDS}:")
    for name in PATTERNS:
        ours, theirs = ((statistics.median(c), max(c)) for c in (column(f"{t} {name}", 0) for t in ("panelctl", "modetest")))
        print(f"  {name}: panelctl {ours[0]:.2f} and {ours[1]:.2f} ms, modetest {theirs[0]:.2f} and {theirs[1]:.2f} ms")

    print(f"The same for SMPTE bars in each format, over modetest's; median of {FORMAT_ROUNDS}:")
    for scene, by_format in format_ratios().items():
        (low, fastest), *_, (high, slowest) = sorted((ratio, name) for name, ratio in by_format.items())
        print(f"  {len(by_format)} formats on {scene}: from {low:.2f} ({fastest}) to {high:.2f} ({slowest})")

    print("Building and drawing each pattern into a mapped dumb buffer, over memcpy into it; best of 15:")
    for pixel_format in ("XRGB8888", "RGB888", "RGB565"):
        rows = [line.split() for line in results["fill"]]
        ratios = sorted((float(ratio), name) for kind, name, ratio in rows if kind == pixel_format)
        (low, fastest), (high, slowest) = ratios[0], ratios[-1]
        print(f"  {pixel_format}: from {low:.3f} ({fastest}) to {high:.3f} ({slowest})")

    print("Vblanks that 'check' waits for on a steady display:")
    frames = json.loads("\n".join(results["check"]))["frames"]
    print(f"  {frames}")

    print("The stripped static arm64 binary:")
    size = stripped_size() / 2**20
    print(f"  {size:.2f} MiB")

    print("Peak resident memory (VmHWM) of 'show', without the framebuffers, which it does not count:")
    peak = max(column("memory", 1) + column("panelctl gradient", 1)) / 1024
    print(f"  {peak:.2f} MiB")


if __name__ == "__main__":
    main()
