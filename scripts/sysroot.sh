#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Unpacks Debian's arm64 libraries and guest programs into the cache, without root, and prints the folder.
# With arguments, those packages instead. PANELKIT_SYSROOT names a folder to use in place of the former.
set -euo pipefail
kernels=$(dirname "$(readlink -f "$0")")/../userspace/panelsim/kernels
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$kernels/cache.sh"
# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$kernels/debian.sh"

if (($# == 0)); then
	if [[ ${PANELKIT_SYSROOT-} ]]; then
		[[ -d $PANELKIT_SYSROOT ]] || die "PANELKIT_SYSROOT is '$PANELKIT_SYSROOT', which is no folder"
		readlink -f "$PANELKIT_SYSROOT"
		exit
	fi
	set -- busybox-static libc6 libdrm-dev libdrm-tests libdrm2 libevdev-dev libfdt-dev libfmt-dev libpng-dev zlib1g-dev
	without_debian="unpack your distribution's arm64 packages of $* into a folder and set PANELKIT_SYSROOT to it"
fi

# The libraries must not be newer than the cross compiler's C library.
release=bookworm
[[ $(os_release ID) != debian ]] || release=$(os_release VERSION_CODENAME)

fetch() {
	debian_apt "$root/.apt" arm64 "$release" "$release-security"
	debian_unpack "$root" "$@"
}

root=$CACHE/sysroot/arm64-$(echo "$release $*" | digest)
cached "$root" fetch "$@"
echo "$root"
