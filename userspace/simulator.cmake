# SPDX-License-Identifier: MIT
if(PANELKIT_SIMULATOR OR PANELKIT_AGENT)
  add_subdirectory(scenario)
  # The host's copy is never run. It is there for the linters and for editors.
  if(PANELKIT_AGENT)
    add_subdirectory(agent)
  else()
    add_subdirectory(agent EXCLUDE_FROM_ALL)
  endif()
endif()

if(PANELKIT_SIMULATOR)
  pk_import(x11 X11/Xlib.h libx11-dev X11)
  pk_import(zlib zlib.h zlib1g-dev z)
  foreach(folder trace model rules report bench starter view panelsim)
    add_subdirectory(${folder})
  endforeach()
endif()
