#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# A driver whose kernel options are missing is left out with a message, and the rest build.
set -euo pipefail
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$(readlink -f "$0")")/common.sh"

kernel=$("$root/userspace/panelsim/kernels/kernel.sh" 6.12)
copy_sources

# A variable on the command line overrides the kernel's configuration.
expect_exit 0 "leaving out tma525b: the kernel lacks CONFIG_I2C" \
	make -s -j"$(nproc)" -C "$kernel" M="$work/src" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- \
	CONFIG_I2C= CONFIG_DRM_MIPI_DSI= CONFIG_DRM_GEM_SHMEM_HELPER= modules

diff - <(sort "$work/output") <<'END' || fail "each driver must be named once, with its cause"
panelkit: leaving out panel-kingtech-pv035hv-8080: the kernel lacks CONFIG_DRM_GEM_SHMEM_HELPER
panelkit: leaving out panel-kingtech-pv035hv-spi: the kernel lacks CONFIG_DRM_GEM_SHMEM_HELPER
panelkit: leaving out panel-kingtech-pv13904py24g-dsi: the kernel lacks CONFIG_DRM_MIPI_DSI
panelkit: leaving out panel-kingtech-pv13904py24g-spi: the kernel lacks CONFIG_DRM_GEM_SHMEM_HELPER
panelkit: leaving out tma525b: the kernel lacks CONFIG_I2C
END

diff - <(find "$work/src" -name '*.ko' -printf '%f\n' | LC_ALL=C sort) <<'END' || fail "wrong modules"
panel-leadtek-ltk080ftnlm29.ko
panel-ptec-pt1076104a.ko
panel-zettler-atm1010l1.ko
panelkit-helper.ko
panelkit-lvds.ko
END
