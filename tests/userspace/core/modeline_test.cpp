// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "timing/modeline.h"

namespace panelkit::test
{

TEST(Modeline, ReadsEveryToolsForm)
{
    for (const char* text : {
             "65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync",
             "\t65,0MHz  1024 1048 1184 1344  768 771 777 806 -HSync -VSync\r\n",
             "ModeLine \"my mode\" 65.00 1024 1048 1184 1344 768 771 777 806 -hsync -vsync # VESA",
             "Modeline 1024x768_60.00 65.00 1024 1048 1184 1344 768 771 777 806 -hsync -vsync",
             "# 1024x768 59.92 Hz (CVT 0.79M3)\nModeline “a” 65.00 1024 1048 1184 1344 768 771 777 806 "
             "-hsync -vsync\n",
             "[ 9.1] (II) modeset(0): Modeline \"1024x768\"x60.0 65.00 1024 1048 1184 1344 768 771 777 806 "
             "-hsync -vsync (48.4 kHz)",
             "  #0 1024x768 60.00 1024 1048 1184 1344 768 771 777 806 65000 flags: nhsync, nvsync; type: "
             "preferred, driver",
             "  1024x768 60 1024 1048 1184 1344 768 771 777 806 65000 flags: nhsync, nvsync; type: driver",
             "65 1024 1048 1184 1344 768 771 777 806 (60 Hz) -hsync -vsync",
             "mode: \"1024x768\": 60 65000 1024 1048 1184 1344 768 771 777 806 0x48 0xa",
         })
        EXPECT_EQ(to_modeline(parse_modeline(text)), "65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync")
            << text;
    EXPECT_EQ(parse_modeline("#1 a 60 8 9 10 11 4 5 6 7 5 flags: ; type: ").clock.hz(), 5000);
}

TEST(Modeline, SaysWhatIsWrong)
{
    const std::pair<const char*, const char*> cases[] = {
        {"", "eight positions"},
        {"65 1024 1048 1184 1344 768 771 777", "8 numbers"},
        {"60 65 1024 1048 1184 1344 768 771 777 806", "too many"},
        {"65 1024 24 136 160 768 3 6 29", "not the lengths"},
        {"0 1024 1048 1184 1344 768 771 777 806", "above zero"},
        {"65 1024 1048 1184 66880 768 771 777 806", "65535"},
        {"65,000 1024 1048 1184 1344 768 771 777 806", "ambiguous"},
        {"65 1024 1048 1184 1344 768 771 777 806 interlaced", "did you mean 'interlace'"},
        {"65 1024 1048 1184 1344 768 771 777 806 +hsync -hsync", "both"},
        {"65 1 2 3 4 1 2 3 4\n65 1 2 3 4 1 2 3 4", "one mode"},
    };
    for (const auto& bad : cases)
        EXPECT_TRUE(refuses([&] { parse_modeline(bad.first); }, {bad.second})) << bad.first;
}

TEST(SelectMode, GoesByNumbersAndTheNearestRefresh)
{
    std::vector<Videomode> modes = {parse_modeline("\"1024x768\" 78.75 1024 1040 1136 1312 768 769 772 800"),
                                    parse_modeline("\"odd-1\" 64.9 1024 1048 1184 1344 768 771 777 806"),
                                    parse_modeline("\"lcd\" 40 800 840 968 1056 600 601 605 628")};
    const auto index = [&](const char* wanted) { return &select_mode(modes, wanted) - modes.data(); };
    EXPECT_EQ(index("1024x768@60"), 1);
    EXPECT_EQ(index("1024x768-60"), 1);
    EXPECT_EQ(index("1024X768@75Hz"), 0);
    EXPECT_EQ(index("800x600"), 2);
    EXPECT_EQ(index("odd-1"), 1);
    EXPECT_EQ(index("#2"), 2);
    modes[1].preferred = true;
    EXPECT_EQ(index("1024x768"), 1);
    EXPECT_TRUE(refuses([&] { index("640x480"); }, {"1024x768@59.91", "800x600@60.32"}));
    EXPECT_TRUE(refuses([&] { index("#3"); }, {"no listed mode"}));
}

} // namespace panelkit::test
