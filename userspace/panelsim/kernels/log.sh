# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the scripts tell the user.

say() { printf 'panelkit: %s\n' "$*" >&2; }

die() {
	say "$*"
	exit 2
}

# why_it_failed LOG: the first errors, each with the lines around it. A parallel build goes on after an
# error, so the end of its log is about something else.
why_it_failed() {
	local talk
	talk=$(grep -vE '^  [A-Z][A-Z0-9_]+( \[M\])? |: (Entering|Leaving) directory|Waiting for unfinished' "$1" || true)
	grep -m 6 -B 2 -A 3 -E '(^|[ :])(error|Error|ERROR|E):|undefined reference|\*\*\* [^[]' <<<"$talk" ||
		tail -n 20 <<<"$talk"
}

# logged WHAT LOG COMMAND...: runs COMMAND into LOG, and says every 20 s how far it is. If COMMAND prints
# "objects: N", that is the share of those N that kbuild has compiled.
logged() {
	local what=$1 log=$2 start=$SECONDS next=${PANELKIT_PROGRESS_SECONDS:-20} total=0 compiled=0 line
	shift 2
	say "$what"
	if ! "$@" 2>&1 | while IFS= read -r line; do
		printf '%s\n' "$line"
		case $line in
		"objects: "*) total=${line#* } ;;
		"  CC "* | "  AS "*) ((++compiled)) ;;
		esac
		((SECONDS - start >= next)) || continue
		next=$((SECONDS - start + ${PANELKIT_PROGRESS_SECONDS:-20}))
		if ((total)); then
			say "$what: $((compiled < total ? compiled * 100 / total : 99)) % after $((SECONDS - start)) s"
		else
			say "$what: still at it after $((SECONDS - start)) s"
		fi
	done >"$log"; then
		why_it_failed "$log" >&2
		die "failed: $what (the whole log is $log)"
	fi
}
