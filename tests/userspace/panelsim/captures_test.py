# SPDX-License-Identifier: MIT
"""replay and diff on a logic analyser's captures."""
import json
import subprocess
import unittest
import zipfile

from harness import no_guest
from harness.panelctl import png_pixels
from harness.panelsim import PanelsimTest, Record, Run, panelsim
from harness.waveform import Waveform

PIXELS = bytes.fromhex("f800 07e0 001f ffff") * 12
ST7735 = ("--panel", "st7735")


def start_up(wave, send="spi", sleep_out=130, mode=0xC8, **options):
    def command(code, data=""):
        return getattr(wave, send)(code, data if isinstance(data, bytes) else bytes.fromhex(data), **options)
    wave.wait(1).wait(1, RES=0).wait(125, RES=1)
    command(0x11).wait(sleep_out)
    for code, data in ((0x3A, "05"), (0x36, f"{mode:02x}"), (0x2A, "0002 0009"), (0x2B, "0003 0008"), (0x2C, PIXELS),
                       (0x29, "")):
        command(code, data)
    return wave.wait(1)


def four_lines(rate=2_000_000, **options):
    return start_up(Waveform(rate, CS=1, RES=1, DC=0, MOSI=0, SCLK=0, SPARE=0), **options)


class CaptureTest(PanelsimTest):
    def judge(self, wave, *options):
        path = wave.write_sr(self.tmp / "capture.sr") if isinstance(wave, Waveform) else wave
        return Run(panelsim("replay", path, "--json", "--out", self.tmp / "out", *options), self.tmp / "out")

    def sigrok(self, path, *options):
        return subprocess.run(["sigrok-cli", "-i", path, *options], capture_output=True, text=True, check=True).stdout

    def assert_status(self, run, **statuses):
        self.assertEqual({key: run.check(key.replace("__", ".").replace("_", "-"))["status"] for key in statuses}, statuses,
                         run)

    def assert_picture(self, run):
        self.assert_clean(run)
        self.assertEqual([c["code"] for c in run.board()["commands"]], "11 3A 36 2A 2B 2C 29".split())
        self.assertEqual(png_pixels(run.folder() / "end.seen.png"),
                         (8, 6, bytes.fromhex("ff0000 00ff00 0000ff ffffff") * 12))


@no_guest
class Buses(CaptureTest):
    def test_each_bus_leaves_its_picture_on_the_glass(self):
        three_lines = Waveform(2_000_000, CS=1, RES=1, MOSI=0, SCLK=0)
        bus = Waveform(2_000_000, **{f"D{i}": 0 for i in range(8)}, CS=1, RES=1, DC=0, WR=1)
        for wave in (four_lines(), start_up(three_lines), start_up(bus, "parallel")):
            self.assert_picture(self.judge(wave, *ST7735))

    def test_every_format_gives_the_same_verdicts(self):
        for wave, code in ((four_lines(), 0), (four_lines(sleep_out=100), 1)):
            first = self.judge(wave, *ST7735)
            self.assertEqual(first.code, code, first)
            decoded = self.write("decoded.txt", (first.folder() / "trace.txt").read_text())
            texts = [self.sigrok(self.tmp / "capture.sr", "-O", form) for form in ("vcd", "csv", "csv:label=channel")]
            texts += [wave.saleae(),
                      wave.saleae().replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16")]
            for path in [self.write(f"other{i}", text) for i, text in enumerate(texts)] + [decoded]:
                run = self.judge(path, *ST7735)
                self.assertEqual((run.checks, run.board()["commands"]), (first.checks, first.board()["commands"]), path)

    def test_the_bytes_are_those_of_sigroks_decoder(self):
        run = self.judge(four_lines(rate=500_000, half=1), *ST7735)
        records = [Record(line) for line in (run.folder() / "trace.txt").read_text().splitlines()[1:]]
        theirs = self.sigrok(self.tmp / "capture.sr", "-P", "spi:clk=SCLK:mosi=MOSI:cs=CS", "-A", "spi=mosi-data")
        self.assertEqual(b"".join(r.payload for r in records if r.kind == "spi"),
                         bytes(int(line.split()[-1], 16) for line in theirs.splitlines()))
        self.assertEqual(len(theirs.splitlines()), 17 + len(PIXELS))

    def test_what_was_not_captured_passes_nothing(self):
        wave = four_lines()
        wave.names[wave.names.index("RES")] = "Channel 1"
        run = self.judge(wave, "--panel", "pv035hv")
        self.assertIn("not mapped, for which there is --map: Channel 1, SPARE", run.check("trace.channels")["message"])
        self.assert_status(run, supply__vci="skip", sequence__reset="skip", sequence__reset_to_command="skip",
                           sequence__unpowered="skip", sequence__sleep_out_to_command="pass", format__pixel="fail")
        self.assert_status(self.judge(wave, "--panel", "pv035hv", "--map", "reset=D1"), sequence__reset_to_command="pass")

    def test_a_limit_that_the_samples_cannot_resolve_is_a_skip(self):
        run = self.judge(four_lines(rate=50_000, half=1), *ST7735)
        self.assert_caught(run, "sequence.reset-pulse", "finer than", status="skip")
        self.assert_caught(self.judge(four_lines(rate=50_000, half=1, sleep_out=119.62), *ST7735),
                           "sequence.sleep-out-to-command", "too near", status="skip")

    def test_faults_of_the_bus(self):
        self.assert_caught(self.judge(four_lines(rate=100_000_000, half=2), *ST7735), "bus.write-clock", "25 MHz")
        self.assert_caught(self.judge(four_lines(late=True), *ST7735), "bus.spi-mode")
        wave = four_lines()
        wave.names[wave.names.index("DC")] = "X"
        self.assert_caught(self.judge(wave, *ST7735), "trace.words", "D/C", status="warn")

    def test_data_that_moves_with_the_rising_edge_is_doubted(self):
        wave = four_lines()
        clock, data = (1 << wave.names.index(name) for name in ("SCLK", "MOSI"))
        wave.runs = [(count, levels if levels & clock else levels & ~data | before & data)
                     for (count, levels), (_, before) in zip(wave.runs, wave.runs[:1] + wave.runs)]
        self.assert_caught(self.judge(wave, *ST7735), "trace.words", "same sample", status="warn")

    def test_a_bus_that_was_not_decoded_has_no_verdict(self):
        wave = four_lines()
        wave.names[wave.names.index("MOSI")] = "SDO"
        run = self.judge(wave, *ST7735)
        self.assertEqual((run.code, run.check("trace.bus")["inconclusive"]), (2, True))
        done = panelsim("diff", self.tmp / "capture.sr", self.tmp / "capture.sr", *ST7735)
        self.assertEqual((done.returncode, "not decoded" in done.stderr), (2, True))

    def test_why_the_glass_is_dark(self):
        self.assert_caught(self.judge(four_lines().wait(0.1, RES=0).wait(130, RES=1), *ST7735), "picture.lit", "was reset",
                           status="warn")
        self.assert_clean(self.judge(four_lines().spi(0x28).wait(1).wait(1, RES=0), *ST7735))

        def silent():
            return Waveform(2_000_000, CS=1, RES=1, DC=0, MOSI=0, SCLK=0).wait(1).wait(1, RES=0).wait(125, RES=1)
        for wave, words in ((silent(), "no command reached"), (silent().spi(0x11).wait(130).wait(1, RES=0), "want of 29h"),
                            (silent().spi(0x2C, PIXELS), "before the trace began")):
            self.assertIn(words, self.judge(wave, *ST7735).check("picture.glass")["message"])

    def test_a_default_that_is_cut_short_only_warns(self):
        self.assert_caught(self.judge(four_lines().spi(0x37, b"\0"), *ST7735), "bus.length", status="warn")
        self.assert_caught(self.judge(four_lines().spi(0x2A, b"\0"), *ST7735), "bus.length")

    def test_bad_captures_are_exit_2(self):
        good = four_lines().write_sr(self.tmp / "good.sr").read_bytes()
        with zipfile.ZipFile(self.tmp / "huge.sr", "w") as archive:
            archive.writestr("logic-1-1", "x")
            archive.filelist[0].file_size = 2**40
        for contents, options, words in (
                (good[:-40], ST7735, "damaged"), ((self.tmp / "huge.sr").read_bytes(), ST7735, "4096 MiB"),
                (good, (), "give --panel"), (good, (*ST7735, "--map", "cs=D9"), "SPARE"),
                ("Time [s],RES\n0,1\n1", ST7735, "input:3")):
            with self.subTest(words):
                done = panelsim("replay", self.write("input", contents), *options)
                self.assertEqual(done.returncode, 2, done.stdout)
                self.assertIn(words, done.stderr)


@no_guest
class Lvds(CaptureTest):
    def folder(self, rise=2.0, fall=50.0, volts=3.3, backlight=250, hz=1000, across=(1024, 132, 8, 132)):
        """Saleae's export of a PT1076104A's power cycle, with a pixel clock of 62.5 MHz."""
        wave = Waveform(250_000_000, DE=0, HSYNC=0, VSYNC=0, PWM=0, BL_EN=0).wait(20)
        down = (768, 18, 2, 18)
        wave.frames(20, across, down, 4)
        end = wave.samples() / wave.rate
        # The backlight's edges fall among the video's.
        edges, sample = [], 0
        for count, levels in wave.runs:
            edges.append((sample, levels))
            sample += count
        on, period = round((20 + backlight) * 250_000), 250_000_000 // hz
        wave.runs = [(after - at, levels
                      | (on - 3_000_000 <= at < sample - 5_200_000 and (at - on) % period < period // 2) << 3
                      | (on <= at < sample - 8_000_000) << 4)
                     for (at, levels), (after, _) in zip(edges, edges[1:] + [(sample, 0)])]
        wave.wait(400)
        self.write("export/digital.csv", wave.saleae())

        def vcc(time):
            return volts * min(max(min((time - 0.005) / (rise / 800), 1 - (time - end - 0.005) / (fall / 800)), 0), 1)
        rows = (f"{i / 50000 - 0.01:.6f},{vcc(i / 50000) + 0.01 * (i % 3 - 1):.3f}"
                for i in range(round((end + 0.4) * 50000)))
        self.write("export/analog.csv", "Time [s],VCC\n" + "\n".join(rows))
        return self.judge(self.tmp / "export", "--panel", "pt1076104a")

    def test_the_video_the_pwm_and_the_ramps(self):
        run = self.folder()
        self.assert_clean(run)
        values = [round(run.check(id)["value"], 1)
                  for id in ("timing.clock", "timing.htotal", "timing.vtotal", "supply.vcc")]
        self.assertEqual(values, [62.5, 1296, 806, 3.3])
        self.assertAlmostEqual(run.check("sequence.t1")["value"], 2, delta=0.05)
        self.assertAlmostEqual(run.check("sequence.t7")["value"], 50, delta=0.5)
        # folder() moves each edge of the PWM to one of the video's, by up to 16 us.
        self.assertAlmostEqual(run.check("backlight.frequency")["value"], 1000, delta=16)
        self.assert_status(run, sequence__t2="pass", sequence__t3="pass", sequence__t5="pass", sequence__t6="pass",
                           supply__vi="skip", format__hsync="pass", format__bit_order="skip")

    def test_each_of_them_can_fail(self):
        run = self.folder(rise=0.2, fall=2, volts=2.8, backlight=150, hz=100, across=(1024, 400, 8, 400))
        for check in ("sequence.t1", "sequence.t7", "supply.vcc", "sequence.t5", "backlight.frequency", "timing.htotal"):
            self.assert_caught(run, check)

    def test_a_rail_that_dips_or_overshoots(self):
        for volts, samples, status in ((2.2, 900, "fail"), (4.5, 10, "fail"), (3.1, 900, "pass"), (1.9, 1, "pass")):
            wave = Waveform(100_000, BL_EN=0).wait(50)
            wave.analog["VCC"] = [volts if 0 <= i - 2000 < samples else 3.3 * min(max(i - 100, 0) / 300, 1)
                                  for i in range(5000)]
            run = self.judge(wave, "--panel", "pt1076104a")
            self.assert_status(run, supply__vcc=status, sequence__t1="pass", sequence__t7="skip")
            self.assertIn("no whole fall", run.check("sequence.t7")["message"])

    def test_every_frame_counts(self):
        across, down = (1024, 132, 8, 132), (768, 18, 2, 18)

        def video():
            return Waveform(250_000_000, DE=0, HSYNC=0, VSYNC=0).frames(4, across, down, 4)
        self.assert_caught(self.judge(video().wait(15).frames(3, across, down, 4), "--panel", "pt1076104a"), "trace.video",
                           "not steady", status="warn")
        self.assert_caught(self.judge(video().frames(5, (1024, 500, 8, 500), down, 4), "--panel", "pt1076104a"),
                           "timing.htotal")

    def test_a_pwm_that_flickers(self):
        self.assert_caught(self.judge(Waveform(100_000, PWM=0).wait(1).pwm("PWM", 8, 0.5, 1000), "--panel", "pt1076104a"),
                           "backlight.frequency", "8 Hz")

    def test_an_analogue_channel_of_sigroks(self):
        wave = Waveform(100_000, BL_EN=0).wait(30)
        wave.analog["A0"] = [3.3 * min(max(i - 100, 0) / 1500, 1) for i in range(3000)]
        self.assert_caught(self.judge(wave, "--panel", "pt1076104a", "--map", "vcc=A0"), "sequence.t1", "12 ms")


class Diff(CaptureTest):
    def diff(self, *arguments):
        done = panelsim("diff", *arguments, "--json")
        return done.returncode, [(row["difference"], row["what"]) for row in json.loads(done.stdout).get("rows", [])]

    @no_guest
    def test_commands_values_and_waits_that_differ(self):
        one = four_lines().write_sr(self.tmp / "one.sr")
        self.assertEqual(self.diff(one, self.write("same.csv", four_lines(half=3).saleae()), *ST7735), (0, []))
        other = four_lines(sleep_out=5, mode=0xC0).spi(0x21).write_sr(self.tmp / "other.sr")
        self.assertEqual(self.diff(one, other, *ST7735),
                         (1, [("wait", "3Ah (pixel format)"), ("value", "36h (address mode)"),
                              ("only B", "21h (inversion on)")]))
        self.assertEqual(self.diff(one)[0], 2)

    def test_a_run_against_its_own_vcd_and_against_another_board(self):
        runs = self.run_boards("pv035hv-spi4", "pt1076104a", "pv13904py24g-dsi", "--steps", "blank")
        for board, panel in (("pv035hv-spi4", "pv035hv"), ("pt1076104a", "pt1076104a"),
                             ("pv13904py24g-dsi", "pv13904py24g")):
            with self.subTest(board):
                vcd = self.judge(runs.folder(board) / "trace.vcd", "--panel", panel)
                self.assert_clean(vcd)
                judged = {c["id"]: c.get("value") for c in vcd.checks if c["id"].startswith("sequence.") and "value" in c}
                self.assertGreater(len(judged), 5)
                self.assertEqual(judged, {id: runs.check(id, board).get("value") for id in judged})
                self.assertEqual(self.diff(runs.folder(board) / "trace.vcd", runs.folder(board)), (0, []))
        slow = self.run_boards(*self.variant("pt1076104a", "&backlight { post-pwm-on-delay-ms = <90>; };"), "--steps",
                               "blank")
        self.assertEqual(self.diff(runs.folder("pt1076104a"), slow.folder()), (1, [("wait", "bl-en high")]))


if __name__ == "__main__":
    unittest.main()
