#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Each fragment is valid on a bare board, and check-bindings.sh refuses what the bindings forbid.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

check=$root/scripts/check-bindings.sh

# board FRAGMENT [TEXT]: compiles FRAGMENT and TEXT over the documented labels into $work/FRAGMENT.dtb.
board() {
	printf '#include "bare-board.dtsi"\n#include "%s.dtsi"\n%s\n' "$1" "${2-}" |
		cpp -nostdinc -undef -x assembler-with-cpp -I "$root/tests/packaging" -I "$root/dts/panels" \
			-I "$root/dts/include" - | dtc -q -o "$work/$1.dtb" -
}

# data_lines COUNT: a value for db-gpios.
data_lines() { seq -s ', ' -f '<&panel_gpio %g 0>' 16 $((15 + $1)); }

for fragment in "$root"/dts/panels/*.dtsi; do
	board "$(basename "$fragment" .dtsi)"
done
expect_exit 2 "cannot read" "$check" "$work/none.dtb"
expect_exit 2 "is not a compiled device tree" "$check" "$root/tests/packaging/bare-board.dtsi"

if [[ ${PANELKIT_OWN_RELEASE-} ]] && grep -qx VERSION_CODENAME=trixie /etc/os-release; then
	say "skipped: the fragments compile, but Debian 13 has no dt-schema, so 'make soak' validates them"
	exit 77
fi
expect_exit 0 "are valid" "$check" "$work"/*.dtb

while IFS='|' read -r fragment property complaint; do
	board "$fragment" "&panel { $property; };"
	expect_exit 1 "$complaint" "$check" "$work/$fragment.dtb"
done <<END
ltk080ftnlm29|data-mapping = "jeida-24"|'jeida-24' is not one of
ltk080ftnlm29|/delete-property/ vgl-supply|'vgl-supply' is a required property
atm1010l1|zettler,lvbit-level = <1>|should not be valid under
pt1076104a|flip-horizontal|'flip-vertical' is a dependency of 'flip-horizontal'
pv035hv-spi4|format = "r5g6b5"|'r6x2g6x2b6x2' was expected
pv035hv-spi3|spi-max-frequency = <20000000>|greater than the maximum
pv035hv-8080|/delete-property/ wr-gpios|'wr-gpios' is a required property
pv035hv-8080|db-gpios = $(data_lines 10)|db-gpios: 'oneOf' conditional failed
pv035hv-8080|db-gpios = $(data_lines 9); format = "r5g6b5"|db-gpios: 'oneOf' conditional failed
pv13904py24g-spi|/delete-property/ dc-gpios|'dc-gpios' is a dependency
END

# The kernel's own target reports a bad example or a property without a type, and still succeeds.
copy_sources
sed -i 's/data-mapping = "vesa-24"/data-mapping = "vesa-30"/' "$work/src/dts/bindings/ptec,pt1076104a.yaml"
sed -i 's/^  label: true/&\n  untyped: true/' "$work/src/dts/bindings/zettler,atm1010l1.yaml"
expect_exit 1 "'vesa-30' is not one of" "$work/src/scripts/check-bindings.sh"
# Debian 12's own dt-schema does not report this.
grep -q "the installed dt-schema 2022" "$work/output" ||
	expect_exit 1 "untyped: missing type definition" "$work/src/scripts/check-bindings.sh"
