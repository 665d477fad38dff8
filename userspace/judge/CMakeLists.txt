# SPDX-License-Identifier: MIT
pk_room(judge FOLDERS model report rules trace USES core)
target_link_libraries(pk_judge PRIVATE ext::zlib)
