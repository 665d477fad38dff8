#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Installs the Debian packages that are missing for these purposes, which packages.txt names.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
# shellcheck source=userspace/panelsim/kernels/log.sh
. "$here/../userspace/panelsim/kernels/log.sh"

command -v dpkg-query >/dev/null || die "this is not Debian: install the equivalents of $here/packages.txt"

wanted=()
for purpose; do
	mapfile -t -O "${#wanted[@]}" wanted < <(awk -v purpose="$purpose" \
		'index("," $1 ",", "," purpose ",") { for (i = 2; i <= NF; i++) print $i }' "$here/packages.txt")
done
mapfile -t missing < <(comm -23 <(printf '%s\n' "${wanted[@]}" | sort -u) \
	<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))
((${#missing[@]})) || exit 0

as_root=()
if ((EUID != 0)); then
	command -v sudo >/dev/null || die "as root, run: apt-get install ${missing[*]}"
	as_root=(sudo)
fi
say "installing ${as_root[*]:+with sudo }what is missing: ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600)
"${apt[@]}" update >&2 || say "some package lists could not be updated; going on with the others"

# Linux 6.12 comes with the security suite, which an installed Debian has and a bootstrapped one lacks.
if ! apt-get indextargets | grep '^Codename: bookworm-security' >/dev/null; then
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n '1s|/$||p')
	say "apt has no bookworm-security: using $mirror-security for this installation only"
	sources=$(mktemp --suffix .list)
	trap 'rm -f "$sources"' EXIT
	{
		cat /etc/apt/sources.list 2>/dev/null || true
		echo "deb $mirror-security bookworm-security main"
	} >"$sources"
	apt+=(-o "Dir::Etc::SourceList=$sources")
	"${apt[@]}" update >&2 || true
fi
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 ||
	die "the installation failed; linux-source-6.12 needs the bookworm-security suite among apt's sources"
