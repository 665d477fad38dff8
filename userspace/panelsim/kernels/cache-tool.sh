#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# panelsim's hand on the cache.
#
#   cache-tool.sh job      prints a value for PANELKIT_JOB, and keeps that job running until its input ends
#   cache-tool.sh list     prints the folder, the limit in KiB, and the entries as list_entries does
#   cache-tool.sh trim     evicts down to the limit
#   cache-tool.sh clear    evicts all that no running job uses
set -euo pipefail
# shellcheck source=userspace/panelsim/kernels/cache.sh
. "$(dirname "$(readlink -f "$0")")/cache.sh"

if [[ $1 == job ]]; then
	echo "${PANELKIT_JOB-}"
	exec >&-
	read -r _ || true
	exit
fi

start_job || die "cannot write to the cache $CACHE: set PANELKIT_CACHE to a folder of your own"
case $1 in
list)
	printf '%s\n' "$CACHE" "$CACHE_LIMIT_KIB"
	{ flock 6 && list_entries; } 6<"$CACHE/jobs"
	;;
trim) evict "$CACHE_LIMIT_KIB" ;;
clear) evict 0 ;;
esac
