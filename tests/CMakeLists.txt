# SPDX-License-Identifier: MIT
include(simulator.cmake OPTIONAL)
