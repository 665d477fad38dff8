#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Adds the shipping drivers, their bindings and their ABI text to a kernel source tree.
#
#   add-to-kernel.sh [--force] TREE
#
# A file that is already there with other contents is replaced only with --force.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
# shellcheck source=userspace/panelsim/kernels/log.sh
. "$root/userspace/panelsim/kernels/log.sh"
# shellcheck source=userspace/panelsim/kernels/bindings.sh
. "$root/userspace/panelsim/kernels/bindings.sh"

force=false
if [[ ${1-} == --force ]]; then
	force=true
	shift
fi
[[ $# == 1 && $1 != -* ]] || die "usage: add-to-kernel.sh [--force] TREE"
tree=$1
bindings=Documentation/devicetree/bindings

for file in Makefile drivers/Kconfig drivers/Makefile $bindings/vendor-prefixes.yaml; do
	[[ -f $tree/$file ]] || die "$tree is not a whole kernel source tree: it has no $file"
	[[ -w $tree/$file ]] || die "cannot write to $tree/$file"
done
grep -q '^endmenu' "$tree/drivers/Kconfig" || die "$tree/drivers/Kconfig has no menu to add to"

read -r major minor < <(awk '/^VERSION =/ { v = $3 } /^PATCHLEVEL =/ { print v, $3; exit }' "$tree/Makefile")
((major * 100 + minor >= 510)) || say "warning: this is Linux $major.$minor, and the drivers need 5.10 or later"

drivers=$root/drivers
[[ -d $drivers ]] || drivers=$root/modules/drivers # as installed

declare -A source_of
while IFS= read -r file; do
	source_of[drivers/panelkit/$file]=$drivers/$file
done < <(cd "$drivers" && find Kconfig Makefile compat panel touch -type f ! -name '*.mod.c' \
	\( -name '*.[ch]' -o -name '*.mk' -o -name '*.sh' -o -name Kconfig -o -name Makefile \))
for file in "$root"/dts/bindings/*.yaml; do
	path=$(binding_path "$file")
	source_of[$bindings/$path]=$file
done
for file in "$root"/docs/abi/*; do
	source_of[Documentation/ABI/testing/${file##*/}]=$file
done

changed=()
for path in "${!source_of[@]}"; do
	[[ ! -e $tree/$path ]] || cmp -s "${source_of[$path]}" "$tree/$path" || changed+=("$path")
done
if ((${#changed[@]})) && ! $force; then
	die "nothing was added, as these files differ from panelkit's (--force replaces them): ${changed[*]}"
fi

for path in "${!source_of[@]}"; do
	install -C -D -m 644 "${source_of[$path]}" "$tree/$path"
done
for file in "$root"/dts/bindings/*.yaml; do
	add_vendor_prefix "$tree/$bindings" "$file"
done

if ! grep -qF drivers/panelkit/Kconfig "$tree/drivers/Kconfig"; then
	line=$(grep -n '^endmenu' "$tree/drivers/Kconfig" | tail -n 1 | cut -d: -f1)
	sed -i "${line}i source \"drivers/panelkit/Kconfig\"\n" "$tree/drivers/Kconfig"
fi
grep -qF panelkit/ "$tree/drivers/Makefile" ||
	sed -i '$a obj-y\t\t\t\t+= panelkit/' "$tree/drivers/Makefile"

say "added to $tree: choose the drivers under Device Drivers > panelkit display modules"
