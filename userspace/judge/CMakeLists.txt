# SPDX-License-Identifier: MIT
pk_room(judge FOLDERS model report rules trace import USES core)
target_link_libraries(pk_judge PRIVATE ext::zlib)

# A board's panelctl reads no captures, and so needs no libzip.
if(PANELKIT_SIMULATOR)
  file(GLOB sources CONFIGURE_DEPENDS capture/*.cpp)
  target_sources(pk_judge PRIVATE ${sources})
  target_link_libraries(pk_judge PRIVATE ext::zip)
endif()
