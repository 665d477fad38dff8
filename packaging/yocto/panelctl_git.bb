# SPDX-License-Identifier: MIT
SUMMARY = "Brings up a display panel on any KMS device, and checks it against its datasheet"
LICENSE = "MIT"
LIC_FILES_CHKSUM = "file://LICENSES/MIT.txt;md5=c576f9141326fd98c9ca537c86af1497"

require panelkit.inc

DEPENDS = "dtc fmt libdrm libevdev libpng nlohmann-json tomlplusplus zlib"

inherit cmake bash-completion

EXTRA_OECMAKE = "-DPANELKIT_SIMULATOR=OFF -DPANELKIT_TESTS=OFF"
