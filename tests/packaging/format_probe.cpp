// SPDX-License-Identifier: MIT
// Uses each of fmt's functions that the project does. toolchains_test.sh links it with libfmt.cpp alone.
#include "util/error.h"

int main()
{
    const panelkit::Error error("[{:#5x}] {:.3g} {}", 42, 72.4, 59.94);
    const std::string rest = fmt::format(fmt::runtime("{} {}"), 0.5f, true);
    fmt::print(stdout, "fmt {}: {}\n", FMT_VERSION / 10000, fmt::format("{} {}", error.what(), rest));
}
