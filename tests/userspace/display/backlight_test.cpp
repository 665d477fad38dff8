// SPDX-License-Identifier: MIT
#include "backlight/backlight.h"
#include "harness/checks.h"
#include "harness/files.h"

namespace panelkit::test
{

TEST(Backlight, SetsLevelsAndShares)
{
    const TempDir sysfs;
    sysfs.write("lcd/max_brightness", "16\n");
    sysfs.write("lcd/brightness", "13\n");
    const Backlight backlight("", sysfs.path());
    backlight.set_level(backlight.parse_level("50%"));
    EXPECT_EQ(backlight.level(), 8);
    EXPECT_EQ(backlight.parse_level("1 %"), 1);
    EXPECT_EQ(backlight.parse_level("0%"), 0);
    for (const char* level : {"17", "-1", "101%", "half"})
        EXPECT_TRUE(refuses([&] { backlight.parse_level(level); }, {"0 to 16"}));
}

TEST(Backlight, IsNeverGuessed)
{
    const TempDir sysfs;
    EXPECT_TRUE(refuses([&] { const Backlight none("", sysfs.path()); }, {"no backlight"}));
    sysfs.write("lcd0/brightness", "1");
    sysfs.write("keys/brightness", "1");
    EXPECT_TRUE(refuses([&] { const Backlight either("", sysfs.path()); }, {"keys, lcd0"}));
    EXPECT_TRUE(refuses([&] { const Backlight typo("lcd", sysfs.path()); }, {"did you mean 'lcd0'"}));
}

} // namespace panelkit::test
