#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Cross-builds panelctl and the agent in BUILD, and gathers the guest's programs in DEST.
#
#   guest-programs.sh BUILD DEST [CMAKE OPTION...]
set -euo pipefail
top=$(dirname "$(readlink -f "$0")")/..
build=$1 dest=$2
shift 2
unset MAKEFLAGS MFLAGS CXX CXXFLAGS CPPFLAGS LDFLAGS

sysroot=$("$top/scripts/sysroot.sh")
options="$sysroot $*"
if [[ ! -e $build/options || $(<"$build/options") != "$options" ]]; then
	cmake --fresh -S "$top" -B "$build" -G Ninja --toolchain "$top/cmake/aarch64.cmake" --log-level=WARNING \
		-DPANELKIT_SYSROOT="$sysroot" -DPANELKIT_STATIC=ON -DPANELKIT_AGENT=ON "$@" >/dev/null
	echo "$options" >"$build/options"
fi
cmake --build "$build" -j "$(nproc)" --target panelctl panelsim-agent

mkdir -p "$dest"
gather() {
	local copy=$dest/${1##*/}
	cmp -s "$1" "$copy" || { cp -L "$1" "$copy.new" && mv "$copy.new" "$copy"; }
}
mkdir -p "$build/stripped"
aarch64-linux-gnu-strip -o "$build/stripped/panelctl" "$build/bin/panelctl"
for file in "$build"/{stripped/panelctl,bin/panelsim-agent} "$sysroot"/{bin/busybox,usr/bin/modetest} \
	"$sysroot"/lib/aarch64-linux-gnu/{ld-linux-aarch64.so.1,libc.so.6,libm.so.6} \
	"$sysroot"/usr/lib/aarch64-linux-gnu/libdrm.so.2; do
	gather "$file"
done
