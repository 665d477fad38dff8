// SPDX-License-Identifier: MIT
#pragma once

#include "kms/device.h"

namespace panelkit
{

/// "weston (pid 412) holds DRM master", or as much of that as debugfs or /proc tell.
std::string describe_master(const Device& device);

/// The master in the text of debugfs's dri/N/clients, as "weston (pid 412)".
std::optional<std::string> master_in_client_list(std::string_view clients);

} // namespace panelkit
