# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# How a driver is compiled so that panelsim can name the line of each of its calls.

# line_table_flags KERNEL: prints the compiler's flags for the kernel in this build folder.
line_table_flags() {
	# Some releases of addr2line take an inlined call of DWARF 5 for one in another file.
	local flags="-gdwarf-4 -g1 -gno-column-info"
	# Calls that gcc has merged would all have the line of one of them, and a function that it has split would seem
	# to call itself. Clang gives a merged call no line.
	grep -qx CONFIG_CC_IS_CLANG=y "$1/.config" ||
		flags+=" -fno-crossjumping -fno-tree-tail-merge -fno-ipa-icf -fno-partial-inlining"
	echo "$flags"
}
