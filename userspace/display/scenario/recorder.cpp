// SPDX-License-Identifier: MIT
#include "scenario/recorder.h"

#include "util/error.h"
#include "util/unique_fd.h"

#include <fcntl.h>

namespace panelkit
{

void record(std::string_view line, std::string_view payload)
{
    static const UniqueFD device(::open("/dev/panelsim", O_WRONLY | O_CLOEXEC));
    const std::string bytes = fmt::format("{}\n{}", line, payload);
    if (::write(device.get(), bytes.data(), bytes.size()) < 0)
        throw_errno("cannot write to", "/dev/panelsim");
}

} // namespace panelkit
