#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Unpacks Debian's arm64 libraries and guest programs into the cache, without
# root, and prints the folder. With arguments, those packages instead.
set -euo pipefail
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$(dirname "$(readlink -f "$0")")/../userspace/panelsim/kernels/cache.sh"

packages=("$@")
((${#packages[@]})) || packages=(
	busybox-static libc6 libdrm-dev libdrm-tests libdrm2 libevdev-dev libfdt-dev libfmt-dev
	libpng-dev zlib1g-dev
)

fetch() {
	local state=$root/.apt deb
	local apt=(apt-get -q -o APT::Architecture=arm64 -o APT::Architectures::=arm64
		-o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state/cache"
		-o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none)
	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	touch "$state/status"
	cd "$state"
	say "fetching arm64 packages: ${packages[*]}"
	# An unreachable third-party source is no reason to stop; the download decides.
	"${apt[@]}" update >update.log 2>&1 || cat update.log
	logged "downloading them" download.log "${apt[@]}" download "${packages[@]}"
	for deb in *.deb; do
		dpkg -x "$deb" "$root"
	done
	cd "$root"
	rm -rf "$state"
}

root=$CACHE/sysroot/arm64-$(echo "${packages[*]}" | digest)
cached "$root" fetch
echo "$root"
