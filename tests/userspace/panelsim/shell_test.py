# SPDX-License-Identifier: MIT
"""The interactive shell through a pseudo-terminal, and its window under Xvfb."""
import os
import pty
import select
import struct
import subprocess
import time
import unittest

from harness import BIN
from harness.panelsim import PanelsimTest, panelsim


class Shell(PanelsimTest):
    def start_x(self):
        read_end, write_end = os.pipe()
        server = subprocess.Popen(["Xvfb", "-displayfd", str(write_end), "-nolisten", "tcp", "-screen", "0",
                                   "640x640x24"], pass_fds=[write_end], stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        os.close(write_end)
        with os.fdopen(read_end) as number:
            return {**os.environ, "DISPLAY": ":" + number.readline().strip()}

    def expect(self, terminal, wanted):
        seen = b""
        while wanted not in seen:
            self.assertTrue(select.select([terminal], [], [], 600)[0], seen)
            seen += os.read(terminal, 4096)

    @staticmethod
    def window(environment):
        """Its size, and the colours at its centre and its corner."""
        dump = subprocess.run(["xwd", "-silent", "-name", "panelsim"], env=environment, capture_output=True,
                              check=False).stdout
        if not dump:
            return None
        header = struct.unpack(">25I", dump[:100])
        width, height, pixel, stride = header[4], header[5], header[11] // 8, header[12]
        pixels = dump[header[0] + 12 * header[19]:]
        centre = height // 2 * stride + width // 2 * pixel
        return width, height, pixels[centre:centre + 3][::-1].hex(), pixels[:3].hex()

    def test_the_window_follows_the_glass(self):
        environment = self.start_x()
        terminal, far_end = pty.openpty()
        shell = subprocess.Popen([BIN / "panelsim", "shell", "pv13904py24g-dsi", "--view"], env=environment,
                                 stdin=far_end, stdout=far_end, stderr=far_end)
        self.addCleanup(shell.kill)
        self.expect(terminal, b"# ")

        for colour in ("ff8001", "0240c0"):
            os.write(terminal, f"panelctl show rgb:{colour}; echo done-$?\n".encode())
            deadline = time.monotonic() + 300
            while (seen := self.window(environment)) != (454, 454, colour, "000000"):
                self.assertLess(time.monotonic(), deadline, seen)
                time.sleep(0.1)
            os.write(terminal, b"\x03")
            self.expect(terminal, b"# ")

        os.write(terminal, b"exit\n")
        self.assertEqual(shell.wait(300), 0)

    def test_no_display_is_said_at_once(self):
        environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
        done = panelsim("shell", "pt1076104a", "--view", env=environment)
        self.assertEqual(done.returncode, 2)
        self.assertIn("DISPLAY", done.stderr)


if __name__ == "__main__":
    unittest.main()
