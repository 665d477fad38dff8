#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# The drivers need drivers/compat only on older kernels, and it goes by headers, not by versions.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

kernels=$root/userspace/panelsim/kernels
build() { make -s -j"$(nproc)" -C "$1" M="$work/src" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "${@:2}"; }
copy_sources

! grep -rE 'LINUX_VERSION_CODE|KERNEL_VERSION' "$work/src/drivers" || fail "a version test"
! grep -rE 'HAVE_|compat[./_]' "$work"/src/drivers/{panel,touch} || fail "a driver knows of the compat folder"

# A vendor's backport, which the next build must notice and use.
old=$("$kernels/kernel.sh" 6.12)
driver=drivers/panel/lvds/panel-ptec-pt1076104a.o
uses_backport() { [[ $(aarch64-linux-gnu-nm -u "$work/src/$driver") == *" devm_drm_panel_add"* ]]; }
: >"$work/vendor.h"
quietly build "$old" KCFLAGS="-include $work/vendor.h" $driver
! uses_backport || fail "this kernel has the function by itself"
echo 'struct device; struct drm_panel; int devm_drm_panel_add(struct device *, struct drm_panel *);' >"$work/vendor.h"
quietly build "$old" KCFLAGS="-include $work/vendor.h" $driver
uses_backport || fail "the backport was not used"

expect_exit 1 "the compile tests of the kernel do not work" \
	sh "$work/src/drivers/compat/probe.sh" "$work/src/drivers/compat/features.c" false

if [[ ! ${PANELKIT_SOAK-} ]]; then
	say "skipped: the newest kernel is in no release of Debian, so 'make soak' builds the drivers for it"
	exit
fi

rm -r "$work/src"
copy_sources
rm -r "$work/src/drivers/compat"
newest=$("$kernels/kernel.sh" --headers latest)
build "$newest" KCFLAGS=-Werror KBUILD_MODPOST_WARN=1 modules >"$work/log" 2>&1 || fail "$(cat "$work/log")"
expect_drivers AArch64

# Each linter of the kernel code finds a fault that is planted for it, in the newest version and in this release's.
rm -r "$work/src"
copy_sources
(cd "$root" && cp -r --parents tests/userspace/panelsim/*-driver "$work/src")
printf 'static int *const pointer __used = 0;\nstatic void __used f(void){ int idle; idle = 1; }\n' \
	>>"$work/src/drivers/touch/tma525b.c"
expect_findings() {
	local finding
	expect_exit 1 tma525b.c "$work/src/scripts/lint-kernel.sh" "$1"
	for finding in "Using plain integer as NULL pointer" unused-but-set-variable "tma525b.c:.*ERROR:"; do
		grep -q "$finding" "$work/output" || fail "no finding like '$finding' on $1"
	done
}
expect_findings latest
PANELKIT_OWN_RELEASE=1 expect_findings 6.12
