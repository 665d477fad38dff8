#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Builds a guest kernel into the cache and prints its build folder.
#
#   kernel.sh 6.12|6.12-debug|6.1|6.1-debug|TREE [FRAGMENT...]
#   kernel.sh --source 6.12|6.1        unpack only, and print the source folder
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
# shellcheck source=scripts/cache.sh
. "$here/cache.sh"
configs=$here/../guest/config
variables=() # for kbuild

# A calling make must not pass its variables or job server into kbuild.
unset MAKEFLAGS MFLAGS MAKELEVEL KBUILD_OUTPUT KCONFIG_CONFIG
export ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-

unpack() {
	say "unpacking $1"
	xz -dc -T0 "$1" | tar -x -C "$src" --strip-components=1 --exclude='*/drm/amd/include/asic_reg'
}

debian_source() {
	local tarball=/usr/src/linux-source-$1.tar.xz
	[[ -r $tarball ]] || die "$tarball is missing: install the package linux-source-$1"
	src=$CACHE/source/linux-$(dpkg-query -W -f '${Version}' "linux-source-$1" | tr '~:+' ---)
	cached "$src" unpack "$tarball"
}

# Kconfig drops an option whose dependencies are unmet without a word.
check_options() {
	local option
	while read -r option; do
		grep -q "^${option%=*}=" "$out/.config" ||
			die "$option did not take: this kernel lacks the option or one that it depends on"
	done < <(tac <<<"$required" | awk -F= '/^CONFIG_/ && !seen[$1]++ && $2 != "n"')
}

# Kconfig takes seconds to read, and 'make tinyconfig' alone reads it twice. Without include/config,
# olddefconfig writes that too, which spares the build another reading.
configure() {
	cat "$src"/kernel/configs/tiny*.config >"$out/tiny.config"
	echo "$wanted" >"$out/wanted.config"
	make -C "$src" O="$out" -j"$(nproc)" KCONFIG_ALLCONFIG="$out/tiny.config" allnoconfig &&
		(cd "$out" && "$src/scripts/kconfig/merge_config.sh" -m .config wanted.config) &&
		rm -rf "$out/include/config" &&
		make -C "$out" "${variables[@]}" olddefconfig
}

use_fast_compiler() {
	# A copy, as make would split the path of an installation that has spaces.
	mkdir "$out/pch"
	cp "$here/kernel-cc.sh" "$out/cc"
	mapfile -t variables < <(grep '^[A-Z]' "$configs/speed.vars")
	variables+=(CC="bash $out/cc $out/pch ${CROSS_COMPILE}gcc")
}

compile() {
	logged "building kernel $name (minutes, the first time)" "$out/build.log" \
		make -C "$out" -j"$(nproc)" "${variables[@]}" Image modules
	rm -rf "$out/pch" "$out/cc"
}

build() {
	[[ $label == tree ]] || use_fast_compiler
	logged "configuring kernel $name" "$out/config.log" configure
	check_options
	compile
}

(($#)) || die "usage: kernel.sh [--source] VERSION|TREE [FRAGMENT...]"
if [[ $1 == --source ]]; then
	debian_source "$2"
	echo "$src"
	exit
fi

name=$1
shift
added=$(cat /dev/null "$@") || die "cannot read the config fragments"

case $name in
6.12 | 6.1 | 6.12-debug | 6.1-debug)
	debian_source "${name%-debug}"
	own=("$configs/base.config" "$configs/${name%-debug}.config")
	[[ $name == *-debug ]] && own+=("$configs/debug.config")
	required=$(cat "${own[@]}")$'\n'$added
	wanted=$(cat "$configs/preferred.config")$'\n'$required
	label=$name
	;;
*)
	[[ -f $name/Kbuild && -d $name/arch/arm64 ]] ||
		die "'$name' is neither 6.12, 6.12-debug, 6.1, 6.1-debug nor a kernel source tree with arch/arm64"
	src=$(readlink -f "$name")
	[[ ! -e $src/.config && ! -d $src/include/config ]] ||
		die "$src holds a build, and kbuild needs a clean tree to build outside it: give a clean copy"
	wanted=$(cat "$configs"/{base,6.1,6.12}.config)$'\n'$added
	required=$added
	label=tree
	;;
esac

key=$({
	echo "$src"
	"${CROSS_COMPILE}gcc" -dumpfullversion
	grep -hE '^(# )?CONFIG_' <<<"$wanted"
	[[ $label == tree ]] || grep -hv '^\s*#' "$here/kernel-cc.sh" "$configs/speed.vars"
} | digest)
out=$CACHE/kernel/$label-$key
if [[ $label == tree && -e $out/.complete ]]; then
	# The user's tree may have changed since.
	(flock 9 && compile) 9>"$out.lock"
fi
cached "$out" build
echo "$out"
