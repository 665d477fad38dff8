#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Every driver builds against the headers of Debian's stock arm64 kernel.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

kbuild=/usr/lib/linux-kbuild-6.1
[[ -d $kbuild ]] || die "$kbuild is missing: install the package linux-kbuild-6.1"

host=$(dpkg --print-architecture)
abi=$(apt-cache depends "linux-headers-$host" |
	sed -n "s/.*Depends: linux-headers-\(6\.1\..*\)-$host\$/\1/p")
[[ $abi ]] || die "apt knows no headers for Linux 6.1: run apt-get update"
headers=linux-headers-$abi
sysroot=$("$root/scripts/sysroot.sh" "$headers-arm64" "$headers-common")

# The packages expect to be installed under /usr, beside the host's kbuild tools.
mkdir "$work/lib" "$work/headers"
ln -s $kbuild "$work/lib"
cp -a "$sysroot"/usr/src/* "$work/headers"
sed -i "s|/usr/src|$work/headers|" "$work/headers/$headers-arm64/Makefile"

copy_sources
# Without the kernel image there is no BTF to extend, and so no use for debug information.
quietly make -s -j"$(nproc)" -C "$work/headers/$headers-arm64" M="$work/src" \
	ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- CONFIG_DEBUG_INFO_BTF_MODULES= CONFIG_DEBUG_INFO= modules
expect_drivers AArch64
