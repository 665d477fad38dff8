# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The dt-schema and yamllint of Debian unstable, on any Debian release and without root.
#
# dt-schema needs jsonschema 4.18, and through it rpds, which is compiled for one version of Python. So they
# come with unstable's Python and C library.

# shellcheck source=userspace/panelsim/kernels/debian.sh
. "$(dirname "${BASH_SOURCE[0]}")/debian.sh"

# write_launchers LOADER: fills $schema_tools/launchers with python3 and the programs that it runs.
write_launchers() {
	local launchers=$schema_tools/launchers program
	mkdir "$launchers"
	# With --argv0, Python starts its own subprocesses through this file too.
	cat >"$launchers/python3" <<-END
		#!/bin/sh
		top=\${0%/launchers/*}
		PYTHONHOME=\$top/usr PYTHONPATH=\$top/usr/lib/python3/dist-packages \\
		exec "\$top/$1" --library-path "\$top/${1%/*}" --argv0 "\$0" "\$top/usr/bin/python3" -s "\$@"
	END
	for program in "$schema_tools"/usr/bin/{dt-*,yamllint}; do
		cat >"$launchers/${program##*/}" <<-'END'
			#!/bin/sh
			exec "${0%/*}/python3" "${0%/*}/../usr/bin/${0##*/}" "$@"
		END
	done
	chmod +x "$launchers"/*
}

fetch_schema_tools() {
	local plan packages program
	debian_apt "$schema_tools/.apt" "$(dpkg --print-architecture)" sid
	plan=$(apt-get "${apt_options[@]}" --simulate --no-install-recommends install dt-schema yamllint 2>&1) ||
		die "cannot get dt-schema from Debian unstable: $plan"
	mapfile -t packages < <(awk '$1 == "Inst" { print $2 }' <<<"$plan")
	debian_unpack "$schema_tools" "${packages[@]}"

	write_launchers "$(find "$schema_tools/usr/lib" -type f -name 'ld*.so.[0-9]' -printf 'usr/lib/%P' -quit)"
	# This also leaves their byte code, which makes every later start faster.
	for program in dt-validate yamllint; do
		env -u PYTHONDONTWRITEBYTECODE "$schema_tools/launchers/$program" --version >/dev/null ||
			die "$program of Debian unstable does not run on this system"
	done
}

# newest_schema_tools: sets schema_tools, whose folder "launchers" is for PATH, and whose file "packages"
# has the versions.
newest_schema_tools() {
	schema_tools=$CACHE/sysroot/dt-schema-$({
		dpkg --print-architecture
		cat "${BASH_SOURCE[0]}"
	} | digest)
	cached "$schema_tools" fetch_schema_tools
}
