#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# A compiler for building Debian's kernels: it reads the headers that most files share only once.
#
#   kernel-cc.sh FOLDER GCC ARGUMENT...
#
# FOLDER takes the precompiled headers. A file that could tell the difference is compiled the plain way.
# Warnings are off and dependency lists incomplete, so this is not for drivers, or a tree that is built twice.
folder=$1 gcc=$2
shift 2
source=${!#}
headers=(compat.h cpu.h device.h interrupt.h kprobes.h module.h of.h pagemap.h poll.h seq_file.h suspend.h)
uses_before_precompiling=4

plain() { exec "$gcc" "$@"; }

# A header might look at a macro that is set ahead of an #include, unless it has no such word.
# These look at no trace switch, and only print the prefix.
headers_are_unaffected() {
	awk -v words="$header.words" '
		/^#define ((pr|dev)_fmt\(|CREATE_TRACE_POINTS)/ { next }
		/^#[ \t]*pragma/ { pragma = 1 }
		sub(/^#[ \t]*(define|undef)[ \t]+/, "") { sub(/[^A-Za-z0-9_].*/, ""); ahead[++count] = $0 }
		/^#[ \t]*include/ { if (pragma) exit 1; for (; count; count--) macros[ahead[count]] = any = 1 }
		END { while (any && (getline word <words) > 0) if (word in macros) exit 1 }' "$source"
}

precompile() {
	{
		printf '#include "%s"\n' "${forced[@]}"
		printf '#include <linux/%s>\n' "${headers[@]}"
	} >"$header.c"
	"$gcc" "${shared[@]}" -w -x c-header "$header.c" -o "$header.gch" -MD -MF "$header.d" || return
	grep -oE '[^ ]+\.h\b' "$header.d" | grep -vF "$header" | xargs cat | tr -cs A-Za-z0-9_ '\n' |
		awk '!seen[$0]++' >"$header.words"
	[[ -s $header.words ]] && mv "$header.c" "$header"
}

[[ $source == *.c && $* == *" -DKBUILD_MODNAME="*" -c -o "* && $* != *-ffreestanding* ]] || plain "$@"

# shared: what the precompiled header depends on. names: macros that differ by file, so they follow it.
shared=() own=() forced=() names=
arguments=("$@")
while (($#)); do
	case $1 in
	-DKBUILD_MOD* | -DKBUILD_BASENAME=* | -D__KBUILD_MODNAME=*)
		macro=${1#-D}
		names+="#define ${macro/=/ }"$'\n'
		;;
	-include) forced+=("$2") && shift ;;
	-o | -I) own+=("$1" "$2") && shift ;;
	-I*/include | -I*/uapi | -I*/generated | -Wa,*) shared+=("$1") ;;
	-I* | -Wp,* | -c | "$source") own+=("$1") ;;
	-W*) ;;
	*) shared+=("$1") ;;
	esac
	shift
done

read -r key _ < <(cksum <<<"${shared[*]} ${forced[*]}")
header=$folder/$key.h
if [[ ! -e $header ]]; then
	echo >>"$header.uses"
	if (($(wc -l <"$header.uses") >= uses_before_precompiling)) && mkdir "$header.lock" 2>/dev/null; then
		precompile
	fi
	[[ -e $header ]] || plain "${arguments[@]}"
fi
headers_are_unaffected || plain "${arguments[@]}"

# A file may use a name that one of those headers has taken.
printf %s "$names" >"$folder/$$.names"
"$gcc" "${shared[@]}" -w -include "$header" -include "$folder/$$.names" "${own[@]}" 2>/dev/null ||
	plain "${arguments[@]}"
