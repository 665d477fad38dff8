#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Times a new user's commands on the last commit, in a Debian root that has nothing but make.
# Exits 1 if one fails. The logs go to BUILD/bench. RELEASE picks the root's release: bookworm or trixie.
#
#   from-nothing.sh BUILD [readme] [ci] [package]
set -euo pipefail
top=$(readlink -f "$(dirname "$(readlink -f "$0")")/../..")
# shellcheck source=userspace/panelsim/kernels/log.sh
. "$top/userspace/panelsim/kernels/log.sh"
# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$top/userspace/panelsim/kernels/debian.sh"
release=${RELEASE:-bookworm}

(($#)) || die "usage: from-nothing.sh BUILD [readme] [ci] [package]"
logs=$1/bench
shift
(($#)) || set -- readme ci package
for part; do
	[[ $part =~ ^(readme|ci|package)$ ]] || die "'$part' is none of readme, ci and package"
done

"$top/scripts/install-packages.sh" bench
as_root=()
((EUID == 0)) || as_root=(sudo)
mkdir -p "$logs"
root=$(mktemp -d -p /var/tmp panelkit-root.XXXXXX)
trap '"${as_root[@]}" rm -rf --one-file-system "$root"' EXIT
commit=$(git -C "$top" rev-parse --short HEAD)

new_root() {
	local mirror
	mirror=$(debian_mirror) || die "apt here names no Debian mirror: set PANELKIT_DEBIAN_MIRROR"
	"${as_root[@]}" find "$root" -xdev -mindepth 1 -delete
	chmod 755 "$root"
	"${as_root[@]}" /usr/sbin/debootstrap --include=make "$release" "$root" "$mirror" >"$logs/debootstrap.log" 2>&1 ||
		die "debootstrap failed: see $logs/debootstrap.log"
	"${as_root[@]}" cp /etc/hosts "$root/etc"
}

new_clone() {
	clone=/root/$1
	"${as_root[@]}" git clone -q --no-hardlinks "$top" "$root$clone"
	"${as_root[@]}" git -C "$root$clone" checkout -q "$commit"
}

# timed LABEL COMMAND...
timed() {
	local label=$1 start=$SECONDS verdict=''
	shift
	# shellcheck disable=SC2016 # the inner shell expands them
	"${as_root[@]}" unshare --mount sh -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"; exec chroot "$@"' \
		- "$root" env -i -C "$clone" HOME=/root PATH=/usr/sbin:/usr/bin "$@" \
		</dev/null >"$logs/${label//[ .\/]/-}.log" 2>&1 || verdict=FAILED
	taken=$((SECONDS - start))
	[[ ! $verdict ]] || status=1
	printf '  %-6s  %-48s  %d min %02d s\n' "$verdict" "$label" $((taken / 60)) $((taken % 60))
}

status=0
printf '\nBy the clock, once each, in a new root of %s; with the installation of packages. %s cores of%s:\n' \
	"$release" "$(nproc)" "$(sed -n '/^model name/{s/.*://p;q}' /proc/cpuinfo)"
for part; do
	new_root
	new_clone first
	if [[ $part == readme ]]; then
		timed "first make verify" make verify
		timed "make test after it" make test
	elif [[ $part == package ]]; then
		timed "make deb" make deb
		timed "installing it" sh -c 'apt-get install -y ./build/panelkit_*.deb && panelsim cache --clear'
		timed "first verdict with --kernel debian" panelsim run pt1076104a --strict --kernel debian
		stock=$taken
		timed "emptying the cache" panelsim cache --clear
		timed "first verdict with a kernel build" panelsim run pt1076104a --strict
		printf '          the stock kernel takes %d %% of that\n' $((100 * stock / (taken > 0 ? taken : 1)))
		timed "make verify with that kernel" make verify
	else
		timed "CI from nothing" .ci/run
		new_clone second
		timed "CI in a new clone with that cache" .ci/run
	fi
done
exit $status
