# SPDX-License-Identifier: MIT
"""A finger for the guest: it follows the prompts of 'panelctl touch', through a touch controller's own protocol."""
import json

from harness.panelsim import PanelsimTest

# A controller's script defines `tap COLUMN ROW`, in pixels of the upright module, and may define `fingers N`.
BOARD = """
REPLIES=/sys/bus/platform/devices/i2c/reply
reply() { echo $1 >$REPLIES; }
# To wait on a silent pipe starts no process, as usleep would.
mkfifo /silence; exec 7<>/silence
interrupt() { for level in 1 0 1; do echo 40 $level >/sys/bus/platform/devices/gpio/input; done; read -t 0.02 _ <&7 || :; }
"""

FOLLOW_PROMPTS = """
panelctl touch --json --timeout 2 {options} 2>&1 >/result.json | while read -r step a b c d x y rest; do
    case $step in
    target) y=${{y%:}}; tap $(({column})) $(({row})) ;;
    sweep) for y in $(seq 5 {spacing} {height}); do for x in $(seq 5 {spacing} {width}); do
        tap $(({column})) $(({row})); done; done ;;
    contacts) fingers ${{c%:}} ;;
    *) echo $step $a $b $c $d $x $y $rest >&2 ;;
    esac
done
cat /result.json
"""


class TouchTest(PanelsimTest):
    controller = ""
    modules = ("evdev",)

    def guest(self, board, script, *arguments):
        modules = [word for name in self.modules for word in ("--module", name)]
        process = self.exec(board, BOARD + self.controller + script, *modules, *arguments)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        self.folder = self.tmp / "exec" / (board if isinstance(board, str) else board[1].stem)
        self.log = (self.folder / "guest.log").read_text(errors="replace")
        self.assertNotIn("WARNING:", self.log)
        return process.stdout

    def touch(self, board, *arguments, at=("x", "y"), options="--steps targets", sweep=(0, 0, 1)):
        """`at` is where the module feels a touch on the framebuffer's pixel x, y."""
        script = FOLLOW_PROMPTS.format(options=options, column=at[0], row=at[1], width=sweep[0], height=sweep[1],
                                       spacing=sweep[2])
        return json.loads(self.guest(board, script, *arguments))

    def status(self, result, check_id):
        (check,) = [c for c in result["checks"] if c["id"] == check_id]
        return check["status"]

    def assert_exact(self, result):
        self.assertEqual(len(result["targets"]), 5)
        self.assertEqual([t["touch"] for t in result["targets"]], [t["target"] for t in result["targets"]])
        self.assertEqual(result["verdict"], "pass", result)
