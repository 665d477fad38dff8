# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Packages of any Debian release and architecture, fetched without root through an apt state of our own.

# os_release NAME: that value of /etc/os-release.
os_release() {
	local name value
	while IFS='=' read -r name value; do
		[[ $name != "$1" ]] || echo "${value//\"/}"
	done <"${PANELKIT_OS_RELEASE:-/etc/os-release}"
}

# The address that apt has for this suite's main component. Before 'apt-get update', only its name is known.
apt_address() {
	# shellcheck disable=SC2016 # apt expands it
	local list=(apt-get indextargets --format '$(REPO_URI)' 'Component: main')
	{ "${list[@]}" 'Origin: Debian' "Codename: $1" && "${list[@]}" --no-release-info "Release: $1"; } 2>/dev/null |
		sed -n '1s|/\?$||p'
}

# Prints the address of Debian's archive, and fails if it is unknown.
debian_mirror() {
	local mirror=${PANELKIT_DEBIAN_MIRROR-}
	[[ $mirror || $(os_release ID) != debian ]] || mirror=$(apt_address "$(os_release VERSION_CODENAME)")
	[[ $mirror ]] && echo "${mirror%/}"
}

# may_use SUITE...: with PANELKIT_OWN_RELEASE=1, Debian 12 and 13 use no suite but their own. The tests and the
# linters run so, because a mirror may lack the others, or let them expire.
may_use() {
	local own suite
	[[ ${PANELKIT_OWN_RELEASE-} ]] && own=$(os_release VERSION_CODENAME) && [[ $own =~ ^(bookworm|trixie)$ ]] || return 0
	for suite; do
		[[ ${suite%-security} == "$own" ]] || return
	done
}

need_suites() { may_use "$@" || die "this needs Debian's $1, and PANELKIT_OWN_RELEASE allows only this system's release"; }

# debian_apt STATE "ARCHITECTURE..." SUITE...: reads those suites' lists into the folder STATE, and sets
# apt_options for apt-get and apt-cache to use them.
debian_apt() {
	local state=$1 architectures=$2 keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror security suite
	shift 2
	need_suites "$@"
	mirror=$(debian_mirror) ||
		die "this needs packages of Debian's, and apt here names no Debian mirror:" \
			"${without_debian:+$without_debian, or }set PANELKIT_DEBIAN_MIRROR to the address of one"
	[[ -r $keyring ]] || die "$keyring is missing: install the package debian-archive-keyring"
	[[ ${PANELKIT_DEBIAN_MIRROR-} ]] || security=$(apt_address "$(os_release VERSION_CODENAME)-security")

	mkdir -p "$state"/{lists/partial,cache/archives/partial,none}
	touch "$state/status"
	for suite; do
		printf 'deb [arch=%s signed-by=%s] ' "${architectures// /,}" $keyring
		if [[ $suite == *-security ]]; then echo "${security:-$mirror-security} $suite main"; else echo "$mirror $suite main"; fi
	done >"$state/sources.list"
	apt_options=(-q -o "APT::Architecture=${architectures%% *}" -o "APT::Architectures=${architectures// /,}"
		-o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state/cache"
		-o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/none"
		-o Dir::Cache::pkgcache=pkgcache.bin -o "Dir::Etc::Preferences=$state/status"
		-o "Dir::Etc::PreferencesParts=$state/none" -o APT::Default-Release=
		-o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none)
	# One suite that cannot be reached is no reason to stop; the download decides.
	apt-get "${apt_options[@]}" update >"$state/update.log" 2>&1 || grep '^[EW]:' "$state/update.log" >&2 || true
}

# debian_download STATE PACKAGE...: leaves their files in STATE.
debian_download() {
	local state=$1
	shift
	logged "downloading ${*:1:3}${4:+ and $(($# - 3)) more}" "$state/download.log" \
		env -C "$state" apt-get "${apt_options[@]}" download "$@"
}

# debian_unpack FOLDER PACKAGE...: downloads them through the state FOLDER/.apt, and unpacks them into FOLDER.
debian_unpack() {
	local deb
	debian_download "$1/.apt" "${@:2}"
	for deb in "$1"/.apt/*.deb; do
		dpkg-deb -x "$deb" "$1"
	done
	(cd "$1/.apt" && printf '%s\n' *.deb) >"$1/packages"
	rm -r "$1/.apt"
}

# newest_package REGEX: the name with the highest version in it.
newest_package() {
	apt-cache "${apt_options[@]}" pkgnames linux- | grep -xE "$1" | sort -V | tail -n 1 ||
		die "Debian's mirror has no package like '$1', or cannot be reached"
}
