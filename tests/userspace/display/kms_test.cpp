// SPDX-License-Identifier: MIT
// What needs no device. The rest is tested in the guest, by tests/panelctl/guest_test.py.
#include "harness/checks.h"
#include "kms/master.h"
#include "live/flips.h"

namespace panelkit::test
{
namespace
{

Checks flips_at(const std::vector<uint64_t>& frames, bool real_vblank)
{
    FlipCounter counter;
    for (const uint64_t frame : frames)
        counter.add({(frame + 0xfffffffe) & 0xffffffff, std::chrono::milliseconds(20 * frame)});
    return counter.checks(real_vblank);
}

} // namespace

TEST(Master, IsReadFromTheClientList)
{
    const std::string others = "             command  tgid dev master a   uid      magic\n"
                               "            panelctl   500   0   n    y     0          0\n";
    EXPECT_EQ(master_in_client_list(others + "           my wm 2   412   0   y    y     0          0\n"),
              "my wm 2 (pid 412)");
    EXPECT_EQ(master_in_client_list(others), std::nullopt);
}

TEST(Device, RefusesWhatIsNoDrmNode)
{
    EXPECT_TRUE(
        refuses([] { const Device device("/dev/null", Device::Access::Observe); }, {"not a DRM device"}));
}

TEST(FlipCounter, CountsMissedFramesAcrossAWrap)
{
    EXPECT_TRUE(has(flips_at({0, 1, 2, 3}, true), "flip.missed", Status::Pass, {"0 of 3"}));
    EXPECT_TRUE(has(flips_at({0, 1, 4, 5}, true), "flip.missed", Status::Warn, {"2 of 5"}));
    EXPECT_TRUE(has(flips_at({0, 1, 4, 5}, false), "flip.missed", Status::Skip));
    EXPECT_TRUE(has(flips_at({0, 1, 4, 5}, false), "flip.rate", Status::Pass, {"30.00", "not a refresh"}));
    EXPECT_EQ(verdict_of(flips_at({0}, true), false), Verdict::Unchecked);
}

} // namespace panelkit::test
