// SPDX-License-Identifier: MIT
#include "guest/guest.h"
#include "harness/checks.h"

namespace panelkit::test
{
namespace
{

TEST(KernelLog, FindsReportsAndNotTheirMention)
{
    EXPECT_EQ(
        kernel_reports("[ 1.0] WARNING: CPU: 0 PID: 1\r\n[ 1.1] panel: no WARNING: here\n"
                       "[ 2.0] BUG: KASAN: use-after-free\n[ 3.0][  T1] UBSAN: shift-out-of-bounds\n"),
        (Strings{"WARNING: CPU: 0 PID: 1", "BUG: KASAN: use-after-free", "UBSAN: shift-out-of-bounds"}));
}

} // namespace
} // namespace panelkit::test
