#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Builds the parsers with libFuzzer, ASan and UBSan in BUILD_DIR, and fuzzes each for SECONDS.
# An input that breaks one is left in BUILD_DIR.
# usage: run.sh BUILD_DIR [SECONDS [PARSER...]]
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
root=${here%/*/*/*}
build=$(realpath -m "$1")
seconds=${2:-3}
parsers=("${@:3}")
((${#parsers[@]})) || parsers=(text quantity modeline spec blob overlay defects readings record)

cmake -S "$root" -B "$build" -G Ninja -UCMAKE_UNITY_BUILD -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
	-DPANELKIT_FUZZ=ON -DPANELKIT_SIMULATOR=OFF -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
	-DCMAKE_CXX_FLAGS="-gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all" \
	>/dev/null
cmake --build "$build" --target fuzz_parsers -j "$(nproc)" | sed '/^\[/d'

corpus=$build/corpus
rm -rf "$corpus"
mkdir -p "$corpus"/{text,quantity,modeline,spec,blob,overlay,defects,readings,record}
printf '\xff\xfea\0\x3d\xd8\0\xde\r\0\n\0' >"$corpus/text/utf16"
printf '72,4 MHz' >"$corpus/quantity/frequency"
printf '2e1 µs' >"$corpus/quantity/time"
echo 'Modeline "a"x60 65.0 1024 1048 1184 1344 768 771 777 806 -hsync (48 kHz)' >"$corpus/modeline/xorg"
echo '#0 a@6 60 1024 1048 1184 1344 768 771 777 806 65000 flags: nhsync; type: driver' >"$corpus/modeline/modetest"
echo '"a": 60 65000 1024 1048 1184 1344 768 771 777 806 0x48 0xa' >"$corpus/modeline/kernel"
printf 'spot d=0.2 x=1mm y=2px\nline l=2 w=0,06 zone=B note=a\ndark-dot n=2\nnone\n' >"$corpus/defects/typed"
printf 'title\nserial;kind;x (mm);y_px;d\na;"spot";1,5;2;0,2\na;spot;9;9;0,2\n' >"$corpus/defects/csv"
printf 'white,300,nits\nblack,0.1\ngrey-8,1\npoint-1,3\nwhite-x,0.3\n' >"$corpus/readings/rows"
printf 'sn;white (cd/m2);crosstalk-1\na;300,125;1,5\n' >"$corpus/readings/columns"
echo '{"schema":1,"panel":"p","serial":"a","sequence":1,"attempt":1,"verdict":"reject","classes":["major"],"warnings":0}' \
	>"$corpus/record/unit"
cp "$root"/userspace/panels/*.toml "$root/userspace/core/spec/template.toml" "$corpus/spec"
dtc -q -@ -o "$corpus/blob/board" "$here/board.dts"
dtc -q -@ -o "$corpus/overlay/overlay" "$here/overlay.dts"
cp "$corpus/overlay/overlay" "$corpus/blob"
cp "$corpus/blob/board" "$build/base.dtb"

for parser in "${parsers[@]}"; do
	log=$build/$parser.log
	if ! PANELKIT_PARSER=$parser PANELKIT_BASE_BLOB=$build/base.dtb "$build/bin/fuzz_parsers" -seed=1 \
		-max_total_time="$seconds" -timeout=60 -print_funcs=0 -artifact_prefix="$build/$parser-" "$corpus/$parser" 2>"$log"; then
		tail -n 60 "$log"
		exit 1
	fi
	echo "$parser: $(tail -n 1 "$log")"
done
