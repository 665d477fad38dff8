#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Prints a "#define HAVE_NAME" for each TEST(NAME, ...) that compiles. One run of the compiler
# tries them all, and each error counts against the test in whose lines it stands.
#
#   probe.sh TESTS COMPILER [ARGUMENT...]
tests=$1
shift

LC_ALL=C "$@" -fsyntax-only -w -fdiagnostics-color=never "$tests" 2>&1 | awk -v tests="$tests" '
BEGIN {
	while ((getline line <tests) > 0) {
		if (match(line, /^TEST\([A-Z0-9_]+/))
			names[++count] = substr(line, 6, RLENGTH - 5)
		test_at[++number] = count
	}
}
{ output = output $0 "\n" }
match($0, /features\.c:[0-9]+:/) {
	failed[names[test_at[substr($0, RSTART + 11, RLENGTH - 12) + 0]]] = 1
}
END {
	if (("ALWAYS" in failed) || !("NEVER" in failed)) {
		print output "error: the compile tests of the kernel do not work" >"/dev/stderr"
		exit 1
	}
	for (i = 1; i <= count; i++)
		if (!(names[i] in failed))
			print "#define HAVE_" names[i]
}'
