#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Measures 'panelsim replay' beside sigrok-cli's SPI decoder. Run 'make build' first.

usage: captures.py [BUILD_DIR [CAPTURE.sr]]

Without a capture, it makes one of an ST7735 that is set up and given one frame. The channels are CS, RES, DC, MOSI and SCLK.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(TOP / "tests"))
from harness.waveform import Waveform  # noqa: E402

BUILD = Path(sys.argv[1]) if len(sys.argv) > 1 else TOP / "build"
ROUNDS = 5


def start_up() -> Waveform:
    wave = Waveform(24_000_000, CS=1, RES=1, DC=0, MOSI=0, SCLK=0)
    wave.wait(1).wait(500, RES=0).wait(500, RES=1).spi(0x01).wait(150).spi(0x11).wait(500)
    wave.spi(0x3A, b"\x05").spi(0x29).wait(100).spi(0x2A, b"\0\0\0\x7f").spi(0x2B, b"\0\0\0\x7f")
    return wave.spi(0x2C, bytes(i * 7 % 251 for i in range(128 * 128 * 2))).wait(10)


def seconds(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def peak_mib(command: list[str | Path]) -> float:
    """GNU time starts it, because a child of Python would inherit Python's peak."""
    done = subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True, text=True)
    return int(done.stderr.split()[-1]) / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        def replay(capture: Path) -> list[str | Path]:
            return [BUILD / "bin/panelsim", "replay", capture, "--panel", "st7735", "--out", Path(folder, "out")]

        wave = start_up()
        short, long = wave.write_sr(Path(folder, "short.sr")), wave.write_sr(Path(folder, "long.sr"), repeat=10)
        capture = Path(sys.argv[2]) if len(sys.argv) > 2 else short
        decode: list[str | Path] = ["sigrok-cli", "-i", capture, "-P", "spi:clk=SCLK:mosi=MOSI:cs=CS", "-A", "spi=mosi-data"]
        rounds = [(seconds(replay(capture)), seconds(decode)) for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(column) for column in zip(*rounds))
        once, tenfold = peak_mib(replay(short)), peak_mib(replay(long))

    print(f"  median of {ROUNDS}: panelsim {ours:.3f} s, sigrok-cli {theirs:.2f} s, {theirs / ours:.1f} times")
    print(f"  peak memory: {once:.1f} MiB, and {tenfold:.1f} MiB at ten times the length")


if __name__ == "__main__":
    main()
