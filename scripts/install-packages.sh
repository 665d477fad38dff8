#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Installs the Debian packages that are missing for these purposes, which packages.txt names.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
# shellcheck source=userspace/panelsim/kernels/log.sh
. "$here/../userspace/panelsim/kernels/log.sh"
# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$here/../userspace/panelsim/kernels/debian.sh"

wanted=()
for purpose; do
	mapfile -t -O "${#wanted[@]}" wanted < <(awk -v purpose="$purpose" -v release="$(os_release VERSION_CODENAME)" \
		'index("," $1 ",", "," purpose ",") || $1 == purpose "/" release { for (i = 2; i <= NF; i++) print $i }' \
		"$here/packages.txt")
done

if ! command -v dpkg-query >/dev/null; then
	say "this system has no dpkg, so see to it that it has the equivalents of: ${wanted[*]}"
	exit
fi
mapfile -t missing < <(comm -23 <(printf '%s\n' "${wanted[@]}" | sort -u) \
	<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))
((${#missing[@]})) || exit 0

if [[ $(os_release ID) != debian ]]; then
	say "packages are installed only on Debian. If the build fails, install these or their equivalents: ${missing[*]}"
	exit
fi

as_root=()
if ((EUID != 0)); then
	command -v sudo >/dev/null || die "as root, run: apt-get install ${missing[*]}"
	as_root=(sudo)
fi
say "installing ${as_root[*]:+with sudo }what is missing: ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600)
"${apt[@]}" update >&2 || say "some package lists could not be updated; going on with the others"
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 || die "the installation failed"
