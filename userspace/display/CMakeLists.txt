# SPDX-License-Identifier: MIT
pk_room(display FOLDERS backlight kms live scenario USES core)
target_link_libraries(pk_display PRIVATE ext::drm ext::drm_uapi)
