#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Cross-builds panelctl and the agent in BUILD, and puts them, stripped, into DEST.
#
#   guest-programs.sh BUILD DEST [CMAKE OPTION...]
set -euo pipefail
top=$(dirname "$(dirname "$(readlink -f "$0")")")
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
for program in panelctl panelsim-agent; do
	if [[ $build/bin/$program -nt $dest/$program ]]; then
		aarch64-linux-gnu-strip -o "$dest/.$program" "$build/bin/$program"
		mv "$dest/.$program" "$dest/$program"
	fi
done
