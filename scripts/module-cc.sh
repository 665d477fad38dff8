#!/bin/sh
# SPDX-License-Identifier: MIT
# A compiler for building modules. Each build starts by trying some 25 options on an empty file, which takes
# half as long as compiling a driver. The file ACCEPTED remembers the trials that succeeded.
#
#   module-cc.sh ACCEPTED GCC ARGUMENT...
accepted=$1
shift
command=$*
case $command in
*" -c -x c /dev/null -o "*.tmp_*/tmp) trial=${command% -o *} ;;
*) exec "$@" ;;
esac

grep -sqxF -- "$trial" "$accepted" && exit
"$@" || exit
printf '%s\n' "$trial" >>"$accepted" || true
