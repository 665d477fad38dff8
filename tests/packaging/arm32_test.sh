#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Every driver builds for 32-bit ARM, and needs no 64-bit division from libgcc.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

export ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
command -v ${CROSS_COMPILE}gcc >/dev/null || die "install the package gcc-arm-linux-gnueabihf"
linux=$("$root/userspace/panelsim/kernels/kernel.sh" --source 6.12)

# The last three select the helpers that have no prompt.
{
	cat "$linux"/kernel/configs/tiny*.config "$root/tests/packaging/minimal.config"
	printf 'CONFIG_%s=y\n' ARCH_MULTIPLATFORM ARCH_MULTI_V7 THUMB2_KERNEL FW_LOADER SUSPEND \
		DRM_VKMS DRM_PANEL_LVDS DRM_TOSHIBA_TC358762
} >"$work/config"

prepare() {
	make -C "$linux" O="$kernel" -j"$(nproc)" KCONFIG_ALLCONFIG="$work/config" allnoconfig &&
		make -C "$kernel" -j"$(nproc)" modules_prepare
}
kernel=$CACHE/kernel/arm-headers-$({
	echo "$linux"
	${CROSS_COMPILE}gcc -dumpfullversion
	cat "$work/config"
} | digest)
cached "$kernel" logged "preparing a 32-bit ARM kernel" "$kernel/prepare.log" prepare

# No kernel is built, so modpost knows none of its symbols.
copy_sources
make -s -j"$(nproc)" -C "$kernel" M="$work/src" KCFLAGS=-Werror KBUILD_MODPOST_WARN=1 modules \
	>"$work/log" 2>&1 || fail "$(cat "$work/log")"
expect_drivers "Version5 EABI"

if ${CROSS_COMPILE}nm -uA "$work"/src/drivers/*/*.ko | grep -E '__aeabi_u?ldivmod|__bad_'; then
	fail "the kernel does not provide these"
fi
