#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# As the tests and the linters run them, the scripts ask for no suite but the machine's own, even if the cache has another.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

# This apt notes the suites that it is to read, and has no package.
cat >"$work/bin/apt-get" <<END
#!/bin/sh
for word; do
	case \$word in Dir::Etc::SourceList=*) awk '{ print \$(NF - 1) }' "\${word#*=}" >>"$work/suites" ;; esac
done
exit 1
END
chmod +x "$work/bin/apt-get"
export PANELKIT_OS_RELEASE=$work/os-release PANELKIT_CACHE=$work/cache PANELKIT_DEBIAN_MIRROR=file:$work/mirror
export PANELKIT_OWN_RELEASE=1
unset PANELKIT_SYSROOT
kernel=$root/userspace/panelsim/kernels/kernel.sh
mkdir -p "$work"/cache/{source/linux-latest,kernel/debian-5.10}
touch "$work"/cache/{source/linux-latest,kernel/debian-5.10}/.complete

for release in bookworm trixie; do
	printf 'ID=debian\nVERSION_CODENAME=%s\n' $release >"$work/os-release"
	: >"$work/suites"
	expect_exit 2 "needs Debian's trixie-backports" "$kernel" --source latest
	expect_exit 2 "needs Debian's bullseye" "$kernel" debian-5.10
	[[ $release == bookworm ]] || expect_exit 2 "needs Debian's bookworm" "$kernel" debian-6.1

	expect_exit 2 "has no package like" "$kernel" debian
	expect_exit 2 "failed: downloading" "$root/scripts/sysroot.sh"
	expect_exit 2 "failed: downloading" "$root/tests/harness/weston-root.sh"
	diff - <(sort -u "$work/suites") <<<"$release"$'\n'"$release-security" || fail "other suites were read on $release"
done

# A user gets any kernel.
expect_exit 0 source/linux-latest env -u PANELKIT_OWN_RELEASE "$kernel" --source latest
