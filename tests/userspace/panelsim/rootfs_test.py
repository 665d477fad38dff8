# SPDX-License-Identifier: MIT
"""A user's root file system. Debian's stock kernel boots it here, and in 'make soak' the small one."""
import base64
import hashlib
import io
import os
import shutil
import subprocess
import tarfile
import unittest
from pathlib import Path

from harness import KERNELS, SOAK, TOP, no_guest
from harness.panelsim import PanelsimTest, Run, panelsim

KERNEL = ("--kernel", "6.12" if SOAK else "debian")
MKE2FS = shutil.which("mke2fs", path="/usr/sbin:/sbin")

# The clock would move on between the screenshot and the look. Newer versions of Weston refuse --tty.
WESTON = r"""
printf '[shell]\npanel-position=top\nclock-format=none\nstartup-animation=none\n' >/tmp/weston.ini
export WAYLAND_DISPLAY=test LIBSEAT_BACKEND=builtin
tty=$(weston --help 2>&1 | grep -q -e --tty= && echo --tty=1)
weston --config=/tmp/weston.ini --backend=drm-backend.so --use-pixman $tty --continue-without-input --debug \
    --socket=test >&2 &
sleep 10
cd /tmp && weston-screenshooter >&2 && cat wayland-screenshot*.png | base64
"""


class Rootfs(PanelsimTest):
    def folder(self):
        self.write("root/etc/name", "my image\n")
        self.write("root/usr/bin/hello", "#!/panelsim/bin/sh\ncat /etc/link\n").chmod(0o755)
        (self.tmp / "root/etc/link").symlink_to("/etc/name")
        (self.tmp / "root/tmp").symlink_to("var/volatile/tmp")
        return self.tmp / "root"

    def run_in(self, image, script, *arguments):
        done = self.exec("pt1076104a", script, *KERNEL, "--rootfs", image, *arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_each_format_boots_and_is_never_written_to(self):
        root = self.folder()
        for command in (["bsdtar", "-czf", "a tar", "-C", root, "."],
                        ["bsdtar", "-cf", "cpio", "--format", "newc", "-C", root, "."],
                        [MKE2FS, "-q", "-t", "ext4", "-d", root, "ext4", "32M"], ["xz", "-0k", "ext4"]):
            subprocess.run(command, cwd=self.tmp, check=True, capture_output=True)
        for name in "root", "a tar", "cpio", "ext4", "ext4.xz":
            with self.subTest(name):
                kept = self.tmp / name / "etc/name" if name == "root" else self.tmp / name
                before = kept.read_bytes()
                script = "hello; echo changed >/etc/name; sync; echo 3 >/proc/sys/vm/drop_caches; hello; cat /etc/extra"
                self.assertEqual(self.run_in(self.tmp / name, script, "--file", f"{self.write('x', 'extra')}:/etc/extra"),
                                 "my image\nchanged\nextra")
                self.assertEqual(kept.read_bytes(), before)
        self.write("root/etc/name", "edited\n")
        self.assertEqual(self.run_in(root, "hello"), "edited\n")

    def test_an_image_of_gigabytes_is_read_to_its_end_with_the_memory_asked_for(self):
        image, tail = self.tmp / "big.ext4", os.urandom(1 << 20)
        subprocess.run([MKE2FS, "-q", "-t", "ext4", "-d", self.folder(), image, "5G"], check=True, capture_output=True)
        with image.open("ab") as file:
            file.write(tail)
        said = self.run_in(image, "dd if=/dev/panelsim-disk bs=1M skip=5120 | md5sum; grep MemTotal /proc/meminfo",
                           "--memory", "2G").split()
        self.assertEqual(said[0], hashlib.md5(tail).hexdigest())
        self.assertTrue(1800 < int(said[3]) / 1024 <= 2048, said)

    @no_guest
    def test_any_user_can_convert_an_archive_with_its_owners_and_modes(self):
        with tarfile.open(self.tmp / "root.tar", "w") as archive:
            shadow = tarfile.TarInfo("shadow")
            shadow.mode, shadow.uid, shadow.size = 0, 42, 1
            archive.addfile(shadow, io.BytesIO(b"x"))
        self.tmp.chmod(0o777)
        scripts = shutil.copytree(KERNELS, self.tmp / "scripts")
        image = subprocess.check_output([scripts / "rootfs.sh", "root.tar"], cwd=self.tmp, text=True,
                                        env={"PATH": os.defpath, "PANELKIT_CACHE": "cache"},
                                        user=65534 if os.geteuid() == 0 else None).strip()
        listing = subprocess.check_output([Path(MKE2FS).with_name("debugfs"), "-R", "ls -p", image], text=True)
        self.assertIn("/100000/42/0/shadow/1/", listing)

    def test_what_is_no_root_file_system_is_exit_2(self):
        subprocess.run(["bsdtar", "-czf", self.tmp / "whole", "-C", self.write("big/file", os.urandom(99999)).parent, "."],
                       check=True)
        huge = self.write("huge", bytes(1080) + b"\x53\xef")
        os.truncate(huge, 65 << 30)
        for image, cause in [(self.tmp / "none", "no file or folder"), (self.write("text", "hello\n"), "is no ext4 image"),
                             (self.write("cut", (self.tmp / "whole").read_bytes()[:50000]), "no whole tar"),
                             (self.write("disk", bytes(510) + b"\x55\xaa" + bytes(4096)), "root partition"),
                             (huge, "more than 64 GiB")]:
            with self.subTest(cause):
                done = panelsim("exec", "pt1076104a", "--rootfs", image, "--", "true", cwd=self.tmp)
                self.assertEqual(done.returncode, 2)
                self.assertIn(cause, done.stderr)

    def test_the_glass_equals_westons_own_screenshot(self):
        root = Path(subprocess.check_output([TOP / "tests/harness/weston-root.sh"], text=True).strip())
        for board in ("atm1010l1", "pv13904py24g-dsi", "pv035hv-spi4") if SOAK else ("pv035hv-spi4",):
            with self.subTest(board):
                done = self.exec(board, WESTON, *KERNEL, "--rootfs", root, "--json", "--strict")
                self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-5000:])
                folder = self.tmp / "exec" / board
                records = Run(done, self.tmp / "exec").records()
                encoded = b"".join(record.payload for record in records if record.kind == "stdout")
                shot = self.write("screenshot.png", base64.b64decode(encoded))
                self.assertGreater(shot.stat().st_size, 5000, "Weston drew next to nothing")
                run = self.replay(folder, "--strict", "--expect", shot)
                self.assert_clean(run)
                self.assertEqual(run.check("picture.expected")["status"], "pass")


if __name__ == "__main__":
    unittest.main()
