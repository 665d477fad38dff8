# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The build cache, shared by all of one user's checkouts and safe for concurrent runs.
#
# An entry is a folder KIND/NAME. Beside it, NAME.lock is held by whoever fills it and has the time of its
# last use, and NAME.size has its size in KiB. A job lists the entries that it uses in a file under jobs/,
# which it keeps locked until it ends. Eviction spares whatever a locked list names.

# shellcheck source=userspace/panelsim/kernels/log.sh
. "${BASH_SOURCE[0]%/*}/log.sh"

CACHE=${PANELKIT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panelkit}
[[ $CACHE == /* ]] || CACHE=$(realpath -m "$CACHE")
# Nothing else in the folder is ours to delete.
CACHE_KINDS=(bindings image kernel lint modules source sysroot test work)

CACHE_LIMIT=${PANELKIT_CACHE_LIMIT:-10G}
[[ ${CACHE_LIMIT^^} =~ ^([0-9]{1,7})\ ?([KMGT])(I?B)?$ ]] ||
	die "PANELKIT_CACHE_LIMIT is '$CACHE_LIMIT', and must be a whole size with its unit, such as 500M or 20G"
declare -A KIB_SHIFT=([K]=0 [M]=10 [G]=20 [T]=30)
CACHE_LIMIT_KIB=$((10#${BASH_REMATCH[1]} << ${KIB_SHIFT[${BASH_REMATCH[2]}]}))

digest() { sha256sum | cut -c1-12; }

# Makes this process a job, unless its parent is one. Fails if the cache cannot be written.
start_job() {
	local held
	[[ ${PANELKIT_JOB-} != "$CACHE"/jobs/* || ! -e $PANELKIT_JOB ]] || return 0
	[[ -d $CACHE/jobs ]] || mkdir -p "$CACHE/jobs" 2>/dev/null
	[[ -w $CACHE/jobs ]] || return
	{
		flock -s 6
		PANELKIT_JOB=$(mktemp "$CACHE/jobs/XXXXXXXX")
		exec {held}<"$PANELKIT_JOB"
		flock -s "$held"
	} 6<"$CACHE/jobs"
	export PANELKIT_JOB
}

# use DIR: keeps the entry from eviction until this job ends.
use() {
	start_job && { [[ -d ${1%/*} ]] || mkdir -p "${1%/*}"; } || return
	{
		flock -s 6
		echo "${1#"$CACHE"/}" >>"$PANELKIT_JOB"
		: >"$1.lock"
	} 6<"$CACHE/jobs"
}

# Prints a line for each entry, the one used least lately first: its last use in seconds since 1970, its size
# in KiB, 1 if a running job uses it or else 0, and KIND/NAME. The caller holds jobs/ exclusively.
list_entries() {
	local file time name size
	local -A in_use=()
	for file in "$CACHE"/jobs/*; do
		if [[ -f $file ]] && ! flock -n "$file" rm -f "$file"; then
			while read -r name; do in_use[$name]=1; done <"$file"
		fi
	done
	while read -r time name; do
		name=${name%.lock} size=0
		if [[ -s $CACHE/$name.size ]]; then
			read -r size <"$CACHE/$name.size"
		elif [[ -d $CACHE/$name ]]; then
			read -r size _ < <(du -sk "$CACHE/$name" 2>/dev/null)
			[[ ${in_use[$name]-} ]] || echo "$size" >"$CACHE/$name.size"
		fi
		echo "${time%.*} $size ${in_use[$name]-0} $name"
	done < <(cd "$CACHE" && find "${CACHE_KINDS[@]}" -maxdepth 1 -name '?*.lock' ! -name '.*' -printf '%T@ %p\n' \
		2>/dev/null | sort -n)
}

# evict KIB: removes unused entries until the rest fits. With 0, every unused entry goes.
evict() {
	local entries total=0 size in_use name
	{
		flock 6
		entries=$(list_entries)
		while read -r _ size _; do total=$((total + size)); done <<<"$entries"
		while read -r _ size in_use name && (($1 == 0 || total > $1)); do
			[[ $in_use == 0 ]] || continue
			# Moved first, so that an interrupted removal leaves no half of an entry.
			mkdir -p "$CACHE/jobs/evicted"
			[[ ! -e $CACHE/$name ]] || mv "$CACHE/$name" "$(mktemp -d -p "$CACHE/jobs/evicted")"
			rm -f "$CACHE/$name".{size,lock}
			total=$((total - size))
		done <<<"$entries"
	} 6<"$CACHE/jobs"
	rm -rf "$CACHE"/jobs/evicted/* 2>/dev/null || true
}

# grown DIR: notes the entry's new size, and makes room for it.
grown() {
	du -sk "$1" | cut -f1 >"$1.size"
	evict "$CACHE_LIMIT_KIB"
}

# cached DIR COMMAND...: runs COMMAND to fill DIR unless DIR is complete. The
# mark is written last, so an interrupted fill is discarded by the next user.
cached() {
	local dir=$1
	shift
	use "$dir" || [[ -e $dir/.complete ]] ||
		die "cannot write to the cache $CACHE: set PANELKIT_CACHE to a folder of your own"
	[[ -e $dir/.complete ]] && return
	(
		if ! flock -n 9; then
			say "waiting for another process to finish $dir"
			flock 9
		fi
		[[ -e $dir/.complete ]] && exit
		rm -rf "$dir" "$dir.size"
		mkdir "$dir"
		"$@" >&2
		touch "$dir/.complete"
		grown "$dir"
	) 9>>"$dir.lock"
}

# Now, so that what the script's children use stays until the script ends.
start_job || true
