#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# The modules build and install as Yocto and Buildroot ask, and aliases find them.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

kernel=$("$root/userspace/panelsim/kernels/kernel.sh" 6.12)
copy_sources
cross=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- -s -j"$(nproc)")

# Buildroot's kernel-module package goes straight to kbuild.
quietly make -C "$kernel" "${cross[@]}" PWD="$work/src" M="$work/src" modules
expect_drivers AArch64
[[ ! $(find "$work/src/drivers/sim" -name '*.o') ]] || fail "the virtual board was built"

# Yocto's module class calls the Makefile, and runs depmod later.
release=$(cat "$kernel/include/config/kernel.release")
yocto=(make -C "$work/src" "${cross[@]}" KERNEL_PATH="$kernel" KERNEL_SRC="$kernel"
	KERNEL_VERSION="$release" CC=aarch64-linux-gnu-gcc LD=aarch64-linux-gnu-ld
	AR=aarch64-linux-gnu-ar O="$kernel" KBUILD_EXTRA_SYMBOLS=)
quietly "${yocto[@]}"
"${yocto[@]}" DEPMOD=echo MODLIB="$work/root/lib/modules/$release" modules_install >/dev/null

PATH=$PATH:/usr/sbin:/sbin
depmod -b "$work/root" "$release" 2>/dev/null
while read -r alias modules; do
	for module in $modules; do
		expect_exit 0 "/$module.ko" modprobe -d "$work/root" -S "$release" --show-depends "$alias"
	done
done <<'END'
of:NpanelT(null)Cleadtek,ltk080ftnlm29 panel-leadtek-ltk080ftnlm29 panelkit-lvds panelkit-helper
of:NpanelT(null)Cptec,pt1076104a panel-ptec-pt1076104a
of:NpanelT(null)Czettler,atm1010l1 panel-zettler-atm1010l1
of:NpanelT(null)Ckingtech,pv13904py24g panel-kingtech-pv13904py24g-dsi panelkit-rm69330
of:NpanelT(null)Ckingtech,pv035hv panel-kingtech-pv035hv-8080 panelkit-8080 panelkit-ili9488
spi:pv13904py24g panel-kingtech-pv13904py24g-spi panelkit-spi panelkit-dbi
spi:pv035hv panel-kingtech-pv035hv-spi
of:NtouchscreenT(null)Cparade,tma525b tma525b
END
