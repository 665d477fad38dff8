#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Builds a guest kernel into the cache and prints its build folder.
#
#   kernel.sh 6.12|6.12-debug|6.1|6.1-debug|TREE [FRAGMENT...]
#   kernel.sh --source 6.12|6.1        unpack only, and print the source folder
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$here/cache.sh"
configs=$here/config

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

configure() {
	echo "$wanted" >"$out/wanted.config"
	make -C "$src" O="$out" -j"$(nproc)" tinyconfig &&
		(cd "$out" && "$src/scripts/kconfig/merge_config.sh" -m .config wanted.config) &&
		make -C "$out" olddefconfig
}

# A dry run counts the objects. It stops where it needs a file that it has not made, which is near the end.
make_kernel() {
	make -C "$out" -j"$(nproc)" prepare &&
		echo "objects: $(make -C "$out" -j"$(nproc)" -nk Image modules 2>/dev/null | grep -cE "echo '  (CC|AS) ")" &&
		make -C "$out" -j"$(nproc)" Image modules
}

compile() {
	logged "building kernel $name" "$out/build.log" make_kernel
}

build() {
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
} | digest)
out=$CACHE/kernel/$label-$key
if [[ $label == tree ]] && use "$out" && [[ -e $out/.complete ]]; then
	# The user's tree may have changed since.
	(flock 9 && compile && grown "$out") 9>>"$out.lock"
fi
cached "$out" build
echo "$out"
