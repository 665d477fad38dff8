# SPDX-License-Identifier: MIT
"""What the tests share: where things are, and which tests are left to 'make soak'."""
import os
import unittest
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("PANELKIT_BIN", TOP / "build/bin"))
KERNELS = TOP / "userspace/panelsim/kernels"

SOAK = bool(os.environ.get("PANELKIT_SOAK"))
soak = unittest.skipUnless(SOAK, "'make soak' runs this")
