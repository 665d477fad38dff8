#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# panelctl builds with fmt 9 to 12 and with musl 1.2.4 or later, as Yocto and Buildroot have them.
# A sample of its sources is compiled, with the versions that this release of Debian has. With PANELKIT_SOAK=1
# all are, with the versions of every suite, and it is linked.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"
# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$root/userspace/panelsim/kernels/debian.sh"

machine=$(g++ -print-multiarch)
architecture=$(dpkg --print-architecture)
sysroot=$CACHE/sysroot/toolchains-$architecture
suites=()
for suite in bookworm trixie sid experimental; do
	! may_use $suite || suites+=("$suite")
done

# The names of each library's releases that this run may use.
case ${suites[*]} in
bookworm) fmts=(fmt-9) musls=(musl-1.2.3) tomls=() ;;
trixie) fmts=(fmt-10) musls=(musl-1.2.5) tomls=(toml-3.4) ;;
*) fmts=(fmt-{9,10,11,12}) musls=(musl-1.2.{5,6}) tomls=(toml-3.4) ;;
esac
((${#suites[@]} > 1)) || say "skipped: the fmt, musl and toml++ of other suites than ${suites[*]}, which 'make soak' tries"

# unpack DIR PACKAGE=VERSION...
unpack() {
	local package
	debian_download "$work/apt" "${@:2}"
	for package in "$work"/apt/*.deb; do
		dpkg-deb -x "$package" "$1"
		rm "$package"
	done
}

# fetch NAME-RELEASE PACKAGE...: unpacks that release as $sysroot-NAME-RELEASE. Releases move between
# Debian's suites and in the end leave them, so any suite will do, and one that none has is left out.
fetch() {
	local dir=$sysroot-$1 release=${1#*-} version
	shift
	use "$dir"
	[[ ! -e $dir/.complete ]] || return 0
	[[ -d $work/apt ]] || debian_apt "$work/apt" "$architecture" "${suites[@]}"
	version=$(apt-cache "${apt_options[@]}" madison "$1" |
		awk -v release="$release" '$3 ~ "^" release "[.+-]" && !found++ { print $3 }')
	if [[ $version ]]; then
		cached "$dir" unpack "$dir" "${@/%/=$version}"
	else
		say "skipped: Debian's mirror has no $1 $release"
	fi
}

fetched() { [[ -e $sysroot-$1/.complete ]]; }

# build NAME FMT "SOURCE..." [CMAKE OPTION...]: compiles those sources of userspace/ in $work/NAME, with the
# project's own flags and as where there is no libfmt to link.
build() {
	local dir=$work/$1 source targets=()
	for source in $3; do targets+=("$root/userspace/$source^"); done
	[[ -z ${PANELKIT_SOAK-} ]] || targets=(panelctl)
	echo "$1"
	{
		nice cmake -S "$root" -B "$dir" -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_COMPILER=g++ \
			-DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DCMAKE_LIBRARY_PATH="/usr/lib/$machine" \
			-DPANELKIT_SIMULATOR=OFF -DPANELKIT_TESTS=OFF -DPANELKIT_WERROR=ON \
			-Dfmt_INCLUDE_DIR="$sysroot-$2/usr/include" -Dfmt_LIBRARY=OFF "${@:4}" &&
			nice ninja -C "$dir" -j 1 -k 0 "${targets[@]}"
	} >"$work/log" 2>&1 || fail "$1: $(why_it_failed "$work/log")"
}

# What libfmt.cpp lacks shows only when a program is linked.
check_fmt() {
	local dir=$work/$1
	build "$1" "$1" core/util/libfmt/libfmt.cpp
	quietly nice ccache g++ -std=c++20 -Wall -Wextra -Werror -I"$root/userspace/core" \
		-isystem "$sysroot-$1/usr/include" -c "$root/tests/packaging/format_probe.cpp" -o "$dir/probe.o"
	quietly g++ "$dir/probe.o" "$dir/userspace/core/CMakeFiles/pk_libfmt.dir/util/libfmt/libfmt.cpp.o" -o "$dir/probe"
	expect_exit 0 "fmt ${1#*-}: [ 0x2a] 72.4 59.94 0.5 true" "$dir/probe"
	[[ -z ${PANELKIT_SOAK-} ]] || expect_exit 0 pv035hv "$dir/bin/panelctl" panels list
}

# Sets stand_in to the compiler's flags for all headers but the C library's.
# Debian has no libstdc++ for musl. The host's stands in, less what its headers take from glibc alone,
# which is enough to compile and link but not to run.
stand_in_headers() {
	local cxx
	cxx=c++/$(g++ -dumpversion)
	mkdir -p "$work"/include/bits
	sed '/define _GLIBCXX_USE_PTHREAD_.*_CLOCK/d' "/usr/include/$machine/$cxx/bits/c++config.h" >"$work/include/bits/c++config.h"
	echo '#define __NO_CTYPE 1' >"$work/include/bits/os_defines.h"
	sed 's/\b_IS[a-z]*/1/g' "/usr/include/$machine/$cxx/bits/ctype_base.h" >"$work/include/bits/ctype_base.h"
	sed 's/\b__locale_t\b/locale_t/' "/usr/include/$machine/$cxx/bits/c++locale.h" >"$work/include/bits/c++locale.h"

	# The other libraries' headers lie among glibc's, which must stay out of reach.
	ln -s -t "$work/include" /usr/include/{linux,asm-generic,nlohmann,toml++,{,lib}fdt*.h,png*.h,xf86drm*.h} \
		"/usr/include/$machine/asm"
	stand_in="-nostdinc -isystem $work/include -isystem /usr/include/$cxx -isystem /usr/include/$machine/$cxx"
}

# check_musl MUSL FMT
check_musl() {
	local include=$sysroot-$1/usr/include/${machine/-gnu/-musl} lib=$sysroot-$1/usr/lib/${machine/-gnu/-musl} names

	# musl declares the large-file names only on request. This finds them outside the sample too.
	names=$(grep -rhoP '^#define \K\w+64(_t|_r)?(?= [a-z])' "$include" | grep -vE '^_|int|le64|be64' | sort -u)
	grep -qx mmap64 <<<"$names" || fail "$1 no longer lists the large-file names"
	if grep -rnwF "$names" "$root"/userspace/{core,display,panelctl}; then
		fail "musl lacks these: use the names without 64"
	fi

	build "$1" "$2" display/kms/framebuffer.cpp \
		-DCMAKE_CXX_FLAGS="$stand_in -isystem $include -isystem $(g++ -print-file-name=include)" \
		-DCMAKE_EXE_LINKER_FLAGS="-B$lib -L$lib -Wl,--allow-shlib-undefined"

	# Only a compiler for a 32-bit board would miss it.
	expect_exit 0 -D_FILE_OFFSET_BITS=64 grep 'kms/framebuffer.cpp' "$work/$1/compile_commands.json"
}

newest_fmt=
for fmt in "${fmts[@]}"; do
	fetch "$fmt" libfmt-dev
	fetched "$fmt" || continue
	check_fmt "$fmt"
	newest_fmt=$fmt
done
[[ $newest_fmt ]] || die "Debian's mirror has none of ${fmts[*]}, or cannot be reached"

stand_in_headers
newest_musl=
for musl in "${musls[@]}"; do
	fetch "$musl" musl-dev musl
	fetched "$musl" || continue
	check_musl "$musl" "$newest_fmt"
	newest_musl=$musl
done
[[ $newest_musl ]] || die "Debian's mirror has none of ${musls[*]}, or cannot be reached"

# table.cpp finds the faulty part of toml++ by its file's name, so under another name the fault is back unseen.
for toml in "${tomls[@]}"; do
	fetch "$toml" libtomlplusplus-dev
	fetched "$toml" || continue
	echo "$toml"
	g++ -std=c++20 -E -P -I"$root/userspace/core" -isystem "$sysroot-$toml/usr/include" \
		"$root/userspace/core/spec/table.cpp" |
		sed -n '/bool is_non_ascii_horizontal_whitespace/,/bool is_ascii_vertical_whitespace/p' >"$work/whitespace"
	if [[ ! -s $work/whitespace ]] || grep unreachable "$work/whitespace"; then
		fail "toml++ 3.4 takes some letters for unreachable: see table.cpp"
	fi
done
