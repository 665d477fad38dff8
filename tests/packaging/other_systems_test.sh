#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# On a system that is not Debian, nothing is installed or fetched, and the messages say what to do.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

printf 'ID=ubuntu\nID_LIKE=debian\nVERSION_CODENAME=noble\n' >"$work/os-release"
printf '#!/bin/sh\ntouch "%s/apt-ran"\nexit 1\n' "$work" >"$work/bin/apt-get"
printf '#!/bin/sh\n' >"$work/bin/dpkg-query"
chmod +x "$work"/bin/{apt-get,dpkg-query}
export PANELKIT_OS_RELEASE=$work/os-release PANELKIT_CACHE=$work/cache
unset PANELKIT_DEBIAN_MIRROR PANELKIT_SYSROOT

expect_exit 0 "install these or their equivalents: bc bison" "$root/scripts/install-packages.sh" kernel
for kernel in latest debian; do
	expect_exit 2 "give --kernel a source tree or a finished build folder" "$root/userspace/panelsim/kernels/kernel.sh" $kernel
done
expect_exit 2 "set PANELKIT_SYSROOT" "$root/scripts/sysroot.sh"
expect_exit 0 "$work/bin" env PANELKIT_SYSROOT="$work/bin" "$root/scripts/sysroot.sh"
[[ ! -e $work/apt-ran ]] || fail "apt was used"
