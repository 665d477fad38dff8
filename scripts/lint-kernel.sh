#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Lints the kernel code: checkpatch --strict, then on drivers/ W=1 -Werror and sparse for 6.12 and 6.1.
# Exits with 1 on any finding, and with 2 if it could not check.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$root/userspace/panelsim/kernels/cache.sh"

(($# == 0)) || die "usage: lint-kernel.sh"
command -v sparse >/dev/null || die "sparse is missing: install the package sparse"
unset MAKEFLAGS MFLAGS MAKELEVEL KBUILD_OUTPUT KCONFIG_CONFIG

cd "$root"
mapfile -t files < <(find Kbuild drivers tests/userspace/panelsim/example-driver -type f ! -name '*.mod.c' \
	\( -name '*.[ch]' -o -name Kbuild -o -name Kconfig -o -name Makefile \) | sort)

# Each step leaves its findings in the cache, so unchanged sources are not linted twice.
run_checkpatch() {
	local checkpatch=("$1/scripts/checkpatch.pl" --no-tree --strict --terse --no-summary --show-types -f)
	local file compat=() others=()
	say "checkpatch"
	for file in "${files[@]}"; do
		if [[ $file == */compat.h ]]; then compat+=("$file"); else others+=("$file"); fi
	done
	{
		"${checkpatch[@]}" "${others[@]}" || true
		# Comparing kernel versions is what a compat.h is for.
		"${checkpatch[@]}" --ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON "${compat[@]}" || true
	} 2>&1 | sed '/CAMELCASE.*_u[VA]>/d' >"$out/findings" # the regulator API's own names
}

run_compilers() {
	local folder
	say "W=1 and sparse on $version"
	# The files that panelsim builds, so that it finds their modules in the cache.
	cp -r Kbuild drivers "$out"
	for folder in "" drivers/sim/; do
		{ userspace/panelsim/kernels/modules.sh --lint "$1" "$out/$folder" >/dev/null || echo "the build of ./$folder failed"; } 2>&1 |
			sed "s|$CACHE/work/[0-9a-f]*/|$folder|"
	done >"$out/findings"
	rm -r "$out/Kbuild" "$out/drivers"
}

status=0
lint() {
	out=$CACHE/lint/$({
		echo "$@"
		sparse --version
		sha256sum scripts/lint-kernel.sh userspace/panelsim/kernels/modules.sh "${files[@]}"
	} | digest)
	cached "$out" "$@"
	if [[ -s $out/findings ]]; then
		cat "$out/findings" >&2
		status=1
	fi
}

linux=$(userspace/panelsim/kernels/kernel.sh --source 6.12)
lint run_checkpatch "$linux"
for version in 6.12 6.1; do
	kernel=$(userspace/panelsim/kernels/kernel.sh $version)
	lint run_compilers "$kernel"
done
((status == 0)) || exit 1
say "the kernel code is clean"
