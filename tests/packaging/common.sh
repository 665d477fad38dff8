# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the BSP tests share: a scratch folder, a copy of the sources, and assertions.

root=$(dirname "$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")")
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$root/userspace/panelsim/kernels/cache.sh"
unset MAKEFLAGS MFLAGS MAKELEVEL KBUILD_OUTPUT KCONFIG_CONFIG
# Only 'make soak' may need another release of Debian than the machine's own.
[[ ${PANELKIT_SOAK-} ]] || export PANELKIT_OWN_RELEASE=1

# Its path is the same each time, as that is among the compiler's arguments.
work=$CACHE/test/$(basename "$0" .sh)
use "$work"
exec 7>>"$work.lock"
flock 7
rm -rf "$work"
mkdir "$work"
trap 'rm -rf "$work"' EXIT

# The same file against the same headers is compiled once. ccache repeats any warning.
mkdir "$work/bin"
for compiler in gcc aarch64-linux-gnu-gcc arm-linux-gnueabihf-gcc; do
	! command -v $compiler >/dev/null || ln -s "$(command -v ccache)" "$work/bin/$compiler"
done
export PATH=$work/bin:$PATH CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1

drivers=(
	panel/panel-kingtech-pv035hv-8080 panel/panel-kingtech-pv035hv-spi
	panel/panel-kingtech-pv13904py24g-dsi panel/panel-kingtech-pv13904py24g-spi
	panel/panel-leadtek-ltk080ftnlm29 panel/panel-ptec-pt1076104a panel/panel-zettler-atm1010l1
	touch/tma525b
)

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# copy_sources: the checkout's kernel side, without build products, as $work/src.
copy_sources() {
	mkdir "$work/src"
	(cd "$root" && find Kbuild Makefile drivers dts scripts userspace/panelsim/kernels docs/abi -type f \
		! -name '*.o' ! -name '*.ko' ! -name '*.mod*' ! -name '.*' ! -name modules.order \
		-exec cp --parents -t "$work/src" {} +)
}

# expect_exit CODE TEXT COMMAND...: COMMAND exits with CODE, and says TEXT.
expect_exit() {
	local code=$1 text=$2 status=0
	shift 2
	"$@" >"$work/output" 2>&1 || status=$?
	if ((status != code)) || ! grep -qF -- "$text" "$work/output"; then
		cat "$work/output" >&2
		fail "$*: wanted exit $code and '$text', got exit $status and the above"
	fi
}

# quietly COMMAND...: COMMAND succeeds and prints nothing, so no warning either.
quietly() {
	if ! "$@" >"$work/output" 2>&1 || [[ -s $work/output ]]; then
		cat "$work/output" >&2
		fail "$*"
	fi
}

# expect_drivers MACHINE: every driver was built in $work/src, for that ELF machine.
expect_drivers() {
	local driver
	for driver in "${drivers[@]}"; do
		expect_exit 0 "$1" readelf -h "$work/src/drivers/$driver.ko"
	done
}
