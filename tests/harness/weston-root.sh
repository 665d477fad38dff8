#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Prints a folder that holds this release's arm64 Weston, with all that it depends on.
set -euo pipefail
kernels=$(dirname "$(readlink -f "$0")")/../../userspace/panelsim/kernels
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$kernels/cache.sh"
# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$kernels/debian.sh"

fetch() {
	local deb
	debian_apt "$root/.apt" arm64 "$release" "$release-security"
	logged "downloading Weston" "$root/.apt/log" \
		apt-get "${apt_options[@]}" install -y --download-only --no-install-recommends weston base-files dash coreutils
	for deb in "$root"/.apt/cache/archives/*.deb; do
		dpkg-deb -x "$deb" "$root"
	done
	rm -r "$root/.apt"
}

release=bookworm
[[ $(os_release ID) != debian ]] || release=$(os_release VERSION_CODENAME)
root=$CACHE/sysroot/weston-$release
cached "$root" fetch
echo "$root"
