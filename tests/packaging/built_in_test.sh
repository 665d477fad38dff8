#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# add-to-kernel.sh gives a tree in which Kconfig builds every driver in. 'make soak' also links that
# kernel, and boots every board on it.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

export ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
linux=$("$root/userspace/panelsim/kernels/kernel.sh" --source 6.12)
guest=$("$root/userspace/panelsim/kernels/kernel.sh" 6.12)
add=$root/scripts/add-to-kernel.sh
tree=$work/linux
bindings=Documentation/devicetree/bindings
edited=(drivers/Kconfig drivers/Makefile "$bindings/vendor-prefixes.yaml")

# A tree of links, with copies of whatever the script writes to.
mkdir -p "$tree/drivers" "$tree/$bindings"
(cd "$linux" && cp --parents Makefile Documentation/Kconfig "${edited[@]}" "$tree")
for path in "$linux"/* "$linux"/drivers/*; do
	[[ -e $tree/${path#"$linux"/} ]] || ln -s "$path" "$tree/${path#"$linux"/}"
done

expect_exit 2 "usage:" "$add"
expect_exit 2 "is not a whole kernel source tree" "$add" "$work"
expect_exit 0 "added to" "$add" "$tree"

[[ -f $tree/$bindings/display/panel/ptec,pt1076104a.yaml ]] || fail "no panel binding"
[[ -f $tree/$bindings/input/touchscreen/parade,tma525b.yaml ]] || fail "no touch binding"
[[ ! $(cd "$tree" && find drivers/panelkit "$bindings" -path '*/sim*') ]] ||
	fail "the virtual board was added"
[[ $(grep -A2 -F '"^kingnovel,' "$tree/$bindings/vendor-prefixes.yaml") == *'"^kingtech,'* ]] ||
	fail "the vendor prefix is not in its sorted place"

before=$(cd "$tree" && cat "${edited[@]}" | digest)
expect_exit 0 "added to" "$add" "$tree"
[[ $(cd "$tree" && cat "${edited[@]}" | digest) == "$before" ]] || fail "a second run changed the tree"

patched=$tree/drivers/panelkit/touch/tma525b.c
echo '#error a local change' >>"$patched"
expect_exit 2 "drivers/panelkit/touch/tma525b.c" "$add" "$tree"
grep -q 'a local change' "$patched" || fail "a local change was lost"
expect_exit 0 "added to" "$add" --force "$tree"

# Only the drivers are asked for: their Kconfig entries must bring in the rest.
mapfile -t options < <(sed -n 's/^config \(DRM_PANEL_.*\|TOUCHSCREEN_.*\)/CONFIG_\1=y/p' \
	"$root"/drivers/{panel,touch}/Kconfig)
((${#options[@]} == ${#drivers[@]})) || fail "Kconfig has ${#options[@]} drivers"
out=$work/build
{
	cat "$linux"/kernel/configs/tiny{-base,}.config "$root/tests/packaging/minimal.config"
	printf '%s\n' "${options[@]}"
} >"$work/config"
quietly make -s -C "$tree" O="$out" -j"$(nproc)" KCONFIG_ALLCONFIG="$work/config" allnoconfig
quietly make -s -C "$out" -j"$(nproc)" KCFLAGS=-Werror drivers/panelkit/

cd "$out"
${CROSS_COMPILE}ld -r --whole-archive drivers/panelkit/built-in.a -o all.o
initcalls=$(${CROSS_COMPILE}nm all.o | grep -c ' __initcall_.*_driver_init6$')
((initcalls == ${#drivers[@]})) || fail "$initcalls drivers would register at boot"

# In place of a whole kernel's link: all that they need, a built kernel has.
missing=$(comm -23 <(${CROSS_COMPILE}nm -uj all.o | sort) \
	<({ cut -f2 "$guest/Module.symvers" && cut -d' ' -f3 "$guest/System.map"; } | sort -u))
[[ ! $missing ]] || fail "undefined: $missing"
for option in DRM_PANEL DRM_MIPI_DSI DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER VIDEOMODE_HELPERS FW_LOADER; do
	grep -qx "CONFIG_$option=y" .config || fail "$option was not selected"
done

[[ ${PANELKIT_SOAK-} ]] || exit 0
printf '%s\n' "${options[@]}" >"$work/drivers.config"
expect_exit 0 "the panel is driven by built-in" "${PANELKIT_BIN:-$root/build/bin}/panelsim" run --strict --verbose \
	--kernel "$tree" --config "$work/drivers.config" --out "$work/report"
! grep "the panel is driven by" "$work/output" | grep -v built-in || fail "a module drove a panel"
