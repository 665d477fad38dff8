# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Where bindings go in a kernel's Documentation/devicetree/bindings.

# binding_path FILE: prints the place that the binding's $id names.
binding_path() {
	local path
	path=$(sed -n 's|^[$]id: *"\?http://devicetree.org/schemas/\(.*\.yaml\)#.*|\1|p' "$1")
	[[ $path ]] || die "$1 has no \$id under http://devicetree.org/schemas/"
	echo "$path"
}

# add_vendor_prefix FOLDER BINDING: lists the vendor in BINDING's name, in sorted order.
add_vendor_prefix() {
	local list=$1/vendor-prefixes.yaml name=${2##*/} prefix company next
	prefix=${name%%,*}
	if [[ $name != *,* ]] || grep -qF "\"^$prefix,.*\":" "$list"; then
		return
	fi
	case $prefix in
	kingtech) company=Kingtech ;;
	ptec) company=P-TEC ;;
	zettler) company="Zettler Displays" ;;
	*) company=$prefix ;;
	esac
	next=$(LC_ALL=C awk -v new="$prefix" -F '[,^]' '/^  "\^[a-z0-9-]+,\.\*":/ {
		last = NR
		if ($2 > new) exit
	} END { print last }' "$list")
	[[ $next ]] || die "$list lists no vendor prefixes"
	sed -i "${next}i\\  \"^$prefix,.*\":\n    description: $company" "$list"
}
