#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Prints the path of an ext4 image of a root file system, which is itself only read. An ext4 image serves
# as it is. A compressed one, an archive or a folder becomes an image in the cache.
#
#   rootfs.sh PATH
set -euo pipefail
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$(dirname "$(readlink -f "$0")")/cache.sh"
PATH=$PATH:/usr/sbin:/sbin
max_gib=64

[[ -r $1 && (-f $1 || -d $1) ]] || die "--rootfs: $1 is no file or folder that can be read"
name=$1 given=$(readlink -f -- "$1")

# bytes_at OFFSET: two bytes of the input, in hex.
bytes_at() { od -An -tx1 -j "$1" -N 2 2>/dev/null | tr -d ' '; }

check_size() { (($1 <= max_gib << 30)) || die "--rootfs: $name holds more than $max_gib GiB"; }

# make_image FOLDER IMAGE: with room for what a test writes.
make_image() {
	local kib files
	read -r kib files < <(find "$1" -printf '%s\n' | awk '{ kib += int($1 / 4096) * 4 + 4 } END { printf "%.0f %d\n", kib, NR }')
	mke2fs -q -t ext4 -b 4096 -O ^has_journal -m 0 -N $((files + 65536)) -E root_owner=0:0 -d "$1" "$2" \
		$((kib * 5 / 4 + 1048576))k
}

# Under fakeroot, owners, modes and device nodes arrive in the image whoever runs this.
as_root() {
	local fake=(fakeroot)
	((EUID != 0)) || fake=()
	"${fake[@]}" bash -ec "$(declare -f make_image); $1" - "${@:2}"
}

# shellcheck disable=SC2016 # the inner shell expands them
convert() {
	local size
	if [[ -d $given ]]; then
		read -r size _ < <(du -sb "$given")
		check_size "$size"
		logged "making an image of $name" "$out/log" as_root 'make_image "$1" "$2"' "$given" "$out/image"
	elif [[ $(bsdcat "$given" 2>/dev/null | bytes_at 1080) == 53ef ]]; then
		say "unpacking $name"
		bsdcat "$given" | head -c $(((max_gib << 30) + 1)) |
			dd of="$out/image" bs=64K iflag=fullblock conv=sparse status=none ||
			die "--rootfs: $name is damaged, or holds more than $max_gib GiB"
		check_size "$(stat -c %s "$out/image")"
	elif size=$(bsdtar -tvf "$given" --numeric-owner 2>"$out/log" | awk '{ sum += $5 } END { printf "%.0f", sum }') &&
		((size > 0)); then
		check_size "$size"
		mkdir "$out/files"
		# Without fakeroot's library, chmod makes a file readable to us and leaves its mode in the image alone.
		logged "making an image of $name" "$out/log" as_root '
			trap "chmod -R u+rwX \"\$2\"; rm -rf \"\$2\"" EXIT
			bsdtar -xpf "$1" --numeric-owner -C "$2"
			[[ ! ${FAKEROOTKEY-} ]] || LD_PRELOAD= chmod -R u+rX "$2"
			make_image "$2" "$3"' \
			"$given" "$out/files" "$out/image"
	elif [[ $(bsdcat "$given" 2>/dev/null | bytes_at 510) == 55aa ]]; then
		die "--rootfs: $name is a whole disk with partitions: give its root partition alone"
	else
		die "--rootfs: $name is no ext4 image, and no whole tar or cpio archive$(sed -n "1s/^/: /p" "$out/log")"
	fi
}

if [[ -f $given && $(bytes_at 1080 <"$given") == 53ef ]]; then
	check_size "$(stat -c %s "$given")"
	echo "$given"
	exit
fi

for tool in bsdtar bsdcat fakeroot mke2fs; do
	command -v $tool >/dev/null || die "$tool is missing: install the packages e2fsprogs, fakeroot and libarchive-tools"
done
key=$(find "$given" -printf '%p %i %s %T@ %C@\0' | digest) || die "--rootfs: not all of $name can be read"
out=$CACHE/image/$key
cached "$out" convert
echo "$out/image"
