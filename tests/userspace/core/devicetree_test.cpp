// SPDX-License-Identifier: MIT
#include "devicetree/blob.h"
#include "devicetree/node_checks.h"
#include "devicetree/readers.h"
#include "harness/checks.h"
#include "harness/files.h"
#include "spec/catalog.h"

#include <random>

namespace panelkit::test
{
namespace
{

using namespace std::chrono_literals;

constexpr const char* board = R"(/ {
    pwm: pwm { compatible = "acme,pwm"; #pwm-cells = <3>; };
    vdd: vdd {
        compatible = "regulator-fixed"; regulator-name = "vdd";
        regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>;
    };
    v12: v12 { compatible = "acme,boost"; regulator-min-microvolt = <12000000>; regulator-max-microvolt = <12000000>; };
    bl: backlight {
        compatible = "pwm-backlight"; pwms = <&pwm 0 1000000 0>; power-supply = <&v12>;
        brightness-levels = <0 2 50 100>; default-brightness-level = <1>;
    };
    lcdc: lcdc { compatible = "acme,lcdc"; port { out: endpoint { remote-endpoint = <&in>; }; }; };
    panel: panel {
        compatible = "zettler,atm1010l1", "panel-lvds"; data-mapping = "vesa-24";
        width-mm = <217>; height-mm = <136>;
        power-supply = <&vdd>; backlight = <&bl>;
        timing: panel-timing {
            clock-frequency = <72400000>;
            hactive = <1280>; hfront-porch = <72>; hsync-len = <20>; hback-porch = <68>;
            vactive = <800>; vfront-porch = <15>; vsync-len = <10>; vback-porch = <13>;
        };
        port { in: endpoint { remote-endpoint = <&out>; }; };
    };
};)";

Tree tree_with(const std::string& changes)
{
    return parse_blob(compile_dts(board + changes), "board.dtb");
}

Checks check_tree(const Tree& tree, const char* panel_name = "atm1010l1", const std::string& node = "")
{
    const Spec spec = find_spec(panel_name);
    const PanelNode panel = choose_panel_node(tree, &spec, node);
    const InterfaceKind interface = interface_of(spec, *panel.node);
    Checks checks = check_node_timing(spec, tree, panel, {.interface = interface});
    append(checks, check_node_wiring(spec, tree, *panel.node, interface));
    return checks;
}

Checks check(const std::string& changes, const char* panel = "atm1010l1", const std::string& node = "")
{
    return check_tree(tree_with(changes), panel, node);
}

std::string xga_timing(const std::string& name, int hz)
{
    return name + " { clock-frequency = <" + std::to_string(hz) +
           ">; hactive = <1024>; hfront-porch = <160>; hsync-len = <20>; hback-porch = <140>;"
           "vactive = <768>; vfront-porch = <15>; vsync-len = <10>; vback-porch = <13>; };";
}

Checks check_spi(const std::string& properties)
{
    return check("/ { spi { lcd { compatible = \"kingtech,pv035hv\", \"panel-mipi-dbi-spi\"; " + properties +
                     " }; }; };",
                 "pv035hv");
}

} // namespace

TEST(DeviceTree, AGoodBoardPassesEverything)
{
    const Checks checks = check("");
    EXPECT_EQ(verdict_of(checks, true), Verdict::Pass);
    EXPECT_EQ(ids_with(checks, Status::Skip), "devicetree.driver");
}

TEST(DeviceTree, EachFaultIsCaughtUnderItsOwnId)
{
    const std::tuple<const char*, const char*, Status, const char*> cases[] = {
        {"&timing { clock-frequency = <72400>; };", "timing.clock", Status::Fail, "looks like kHz"},
        {"&timing { hback-porch = <88>; };", "timing.hback-porch", Status::Fail, "write 68"},
        {"&timing { interlaced; };", "timing.progressive", Status::Fail, "interlace"},
        {"&timing { hfront-porch = <132 72 12>; };", "timing.range", Status::Fail, "<min typ max>"},
        {"&timing { clock-frequency = <60000000 72400000 78900000>; };", "timing.range", Status::Warn,
         "choose 60000000"},
        {"&timing { hsync-len = <2 20 40>; hback-porch = <48 68 86>; };", "timing.range", Status::Pass, ""},
        {"&panel { data-mapping = \"vesa24\"; };", "format.mapping", Status::Fail, "did you mean 'vesa-24'"},
        {"&panel { /delete-property/ data-mapping; };", "format.mapping", Status::Fail, "does not probe"},
        {"&out { data-mapping = \"jeida-24\"; };", "format.link", Status::Fail, "jeida-24"},
        {"&panel { power-supply = <&v12>; };", "supply.vdd", Status::Fail, "12 V"},
        {R"(&lcdc { fsl,data-mapping = "jeida"; };)", "format.link", Status::Warn, "jeida-24"},
        {"&panel { vdd-supply = <&vdd>; power-supply = <&v12>; };", "supply.vdd", Status::Fail, "12 V"},
        {"&panel { vcc-supply = <&v12>; };", "supply.unknown", Status::Warn, "vcc-supply"},
        {"&vdd { regulator-min-microvolt = <5000000>; /delete-property/ regulator-max-microvolt; };",
         "supply.vdd", Status::Fail, "5 V"},
        {"&vdd { regulator-min-microvolt = <(-3300000)>; regulator-max-microvolt = <(-3300000)>; };",
         "supply.vdd", Status::Warn, "negative"},
        {"&bl { pwms = <&pwm 0 50000000>; };", "devicetree.supplier", Status::Fail, "#pwm-cells"},
        {"&vdd { regulator-min-microvolt = <1800000>; };", "supply.vdd", Status::Warn, "1.8 V to 3.3 V"},
        {"&vdd { /delete-property/ regulator-min-microvolt; vin-supply = <&v12>; };", "supply.vdd",
         Status::Fail, "12 V"},
        {"&vdd { /delete-property/ regulator-min-microvolt; vin-supply = <&vdd>; };", "supply.vdd",
         Status::Skip, "no voltage"},
        {"&panel { /delete-property/ power-supply; };", "supply.vdd", Status::Skip,
         "vdd-supply or power-supply"},
        {"&v12 { regulator-min-microvolt = <18000000>; regulator-max-microvolt = <18000000>; };",
         "supply.vled", Status::Fail, "18 V"},
        {"&bl { pwms = <&pwm 0 10000000 0>; };", "backlight.frequency", Status::Fail, "100 Hz"},
        {"&pwm { #pwm-cells = <1>; }; &bl { pwms = <&pwm 1000>; };", "backlight.frequency", Status::Fail,
         "1000000 Hz"},
        {"&bl { brightness-levels = <0 1 255>; };", "backlight.duty", Status::Fail, "lowest level"},
        {"&bl { num-interpolated-steps = <8>; brightness-levels = <0 16 1000>; };", "backlight.duty",
         Status::Fail, "0.2 %"},
        {"&bl { /delete-property/ brightness-levels; };", "backlight.duty", Status::Fail,
         "driver's own table"},
        {"&bl { brightness-levels = <0 0>; };", "backlight.levels", Status::Fail, "never lights"},
        {"&panel { /delete-property/ backlight; };", "backlight.link", Status::Warn, "before there is video"},
        {"&panel { status = \"disabled\"; };", "devicetree.status", Status::Warn, "disabled"},
    };
    for (const auto& [changes, id, status, text] : cases)
        EXPECT_TRUE(has(check(changes), id, status, {text})) << changes;
}

TEST(DeviceTree, ATimingThatTheKernelRefusesFails)
{
    const std::pair<const char*, Strings> cases[] = {
        {"/delete-property/ hsync-len; hsync-length = <20>;",
         {"/panel/panel-timing", "hsync-len is missing", "hsync-length"}},
        {"hsync-len = <2 40>;", {"2 cells"}},
        {"hactive = \"20\";", {"not a list of numbers"}},
        {"hsync-len = <(-1)>;", {"65535"}},
    };
    for (const auto& [changes, words] : cases)
        EXPECT_TRUE(
            has(check(std::string("&timing {") + changes + "};"), "timing.mode", Status::Fail, words));
    EXPECT_TRUE(has(check("/ { ldb { display-timings {" + xga_timing("good", 65000000) + "bad { }; }; }; };",
                          "pt1076104a"),
                    "timing.mode", Status::Fail, {"/ldb/display-timings/bad"}));
}

TEST(DeviceTree, AnotherDriversHiddenModeIsNotPassed)
{
    EXPECT_EQ(
        verdict_of(
            check("/delete-node/ &timing; &panel { /delete-property/ power-supply; vdd-supply = <&vdd>; };"),
            true),
        Verdict::Pass);
    EXPECT_EQ(verdict_of(check("/delete-node/ &timing; &panel { compatible = \"acme,lcd\"; };"), false),
              Verdict::Unchecked);
}

TEST(DeviceTree, SpiLimitsDependOnTheWiring)
{
    EXPECT_TRUE(has(check_spi("dc-gpios; spi-max-frequency = <20000000>;"), "bus.write-clock", Status::Pass));
    EXPECT_TRUE(has(check_spi("dc-gpios; spi-max-frequency = <20000001>;"), "bus.write-clock", Status::Fail));
    EXPECT_TRUE(has(check_spi("spi-max-frequency = <16000000>;"), "bus.write-clock", Status::Fail,
                    {"spi3", "<15151515>"}));
    EXPECT_TRUE(has(check_spi(""), "bus.write-clock", Status::Warn));
    EXPECT_TRUE(has(check_spi(""), "format.pixel", Status::Fail, {"rgb565"}));
    EXPECT_TRUE(has(check_spi("format = \"b6x2g6x2r6x2\";"), "format.pixel", Status::Pass));
}

TEST(DeviceTree, TheNativeModeIsCheckedUnlessAnotherIsNamed)
{
    const std::string ldb = "/ { ldb { fsl,data-mapping = \"jeida\"; fsl,data-width = <24>; display-timings "
                            "{ native-mode = <&b>;" +
                            xga_timing("slow", 40000000) + xga_timing("b: good", 65000000) + "}; }; };";
    EXPECT_TRUE(has(check(ldb, "pt1076104a"), "timing.clock", Status::Pass));
    EXPECT_TRUE(has(check(ldb, "pt1076104a"), "timing.other-modes", Status::Skip));
    EXPECT_TRUE(has(check(ldb, "pt1076104a"), "format.mapping", Status::Warn, {"jeida-24"}));
    EXPECT_TRUE(has(check(ldb, "pt1076104a", "slow"), "timing.clock", Status::Fail));
}

TEST(DeviceTree, SeveralPanelsAreChosenAmongOrListed)
{
    const Tree tree = tree_with("/ { left: a { " + xga_timing("panel-timing", 1) + "}; b { " +
                                xga_timing("panel-timing", 1) + "}; c { status = \"disabled\"; " +
                                xga_timing("panel-timing", 1) + "}; };");
    const Spec xga = find_spec("pt1076104a");
    EXPECT_EQ(choose_panel_node(tree, nullptr, "").node->path(), "/panel");
    EXPECT_TRUE(refuses([&] { choose_panel_node(tree, &xga, ""); }, {"--node", "/a", "/b", "1024x768"}));
    for (const char* name : {"/a", "a", "left", "&left", "/a/panel-timing"})
        EXPECT_EQ(choose_panel_node(tree, &xga, name).node->path(), "/a") << name;
    EXPECT_TRUE(refuses([&] { choose_panel_node(tree, &xga, "/pannel"); }, {"did you mean '/panel'"}));
    EXPECT_TRUE(
        refuses([] { choose_panel_node(parse_blob(compile_dts("/ {};"), "x"), nullptr, ""); }, {"no panel"}));
}

TEST(DeviceTree, ADisabledPanelThatFitsDoesNotHideAnEnabledOne)
{
    const std::string other =
        "&panel { status = \"disabled\"; }; / { live { " + xga_timing("panel-timing", 1) + "}; };";
    EXPECT_TRUE(refuses([&] { check(other); }, {"--node", "/panel", "/live"}));
}

TEST(DeviceTree, TheGraphLeadsFromADeviceToItsPanel)
{
    const Tree tree = tree_with("/ { panel2 { compatible = \"panel-lvds\"; data-mapping = \"vesa-24\"; };"
                                "spi { panel@0 { compatible = \"kingtech,pv035hv\"; }; }; };");
    const auto behind = [&](const char* device, const char* type) {
        Strings paths;
        for (const PanelNode& panel : panels_behind(tree, tree.at_path(device), type))
            paths.push_back(panel.node->path());
        return join(paths);
    };
    EXPECT_EQ(behind("/lcdc", "LVDS"), "/panel");
    EXPECT_EQ(behind("/none", "LVDS"), "/panel, /panel2");
    EXPECT_EQ(behind("/spi/panel@0", "SPI"), "/spi/panel@0");
    EXPECT_EQ(behind("/lcdc", "HDMI-A"), "");
}

TEST(DeviceTree, AnOverlayIsCheckedAloneOrApplied)
{
    const std::string overlay =
        compile_dts("/plugin/; &{/} { lcd { compatible = \"ptec,pt1076104a\"; vcc-supply = <&v12>; " +
                    xga_timing("panel-timing", 65000000) + "}; };");
    EXPECT_TRUE(has(check_tree(parse_blob(overlay, "o"), "pt1076104a", "/lcd"), "supply.vcc", Status::Skip,
                    {"&v12", "--overlay"}));
    const Tree merged = parse_blob(apply_overlay(compile_dts(board), "base", overlay, "o"), "base");
    EXPECT_TRUE(has(check_tree(merged, "pt1076104a"), "supply.vcc", Status::Fail, {"12 V"}));
    EXPECT_TRUE(
        refuses([&] { apply_overlay(compile_dts("/ {};"), "base", overlay, "o"); }, {"&v12", "dtc -@"}));
    EXPECT_TRUE(
        refuses([&] { apply_overlay(overlay, "o", compile_dts(board), "base"); }, {"base: not an overlay"}));
}

TEST(DeviceTree, AFixupOutsideItsPropertyIsRefused)
{
    const std::string fragment = "f { target-path = \"/\"; __overlay__ { p = <1>; }; };";
    for (const char* fixup : {"__local_fixups__ { f { __overlay__ { p = <0x7000000>; }; }; };",
                              "__fixups__ { vdd = \"/f/__overlay__:p:4294967292\"; };"})
        EXPECT_TRUE(refuses(
            [&] {
                apply_overlay(compile_dts(board), "base", compile_dts("/ {" + fragment + fixup + "};"), "o");
            },
            {"damaged overlay"}));
}

TEST(DeviceTree, ABadBlobIsNamedForWhatItIs)
{
    EXPECT_TRUE(refuses([] { parse_blob(board, "b.dts"); }, {"b.dts", "compile it"}));
    EXPECT_TRUE(refuses([] { parse_blob(compile_dts(board).substr(0, 200), "b"); }, {"cut short"}));
    std::string deep;
    for (int i = 0; i < 70; i++)
        deep.insert(0, "a {").append("};");
    EXPECT_TRUE(refuses([&] { parse_blob(compile_dts("/ {" + deep + "};"), "b"); }, {"64 deep"}));
}

TEST(DeviceTree, TheShortestPulseIsThatOfTheFullTable)
{
    std::mt19937 random(3);
    const auto encode = [](const std::vector<int64_t>& cells) {
        std::string bytes;
        for (const int64_t cell : cells)
            for (int shift = 24; shift >= 0; shift -= 8)
                bytes += static_cast<char>(cell >> shift);
        return bytes;
    };
    for (int round = 0; round < 2000; round++) {
        std::vector<int64_t> table(2 + random() % 3);
        for (int64_t& level : table)
            level = random() % 3 ? static_cast<int64_t>(random() % 2000) : 0;
        const auto steps = static_cast<int64_t>(1 + random() % 40),
                   period = static_cast<int64_t>(500 + random() % 5000);
        const int64_t scale = std::max<int64_t>(*std::max_element(table.begin(), table.end()), 1);

        int64_t shortest = 0;
        for (size_t i = 0; i + 1 < table.size(); i++)
            for (int64_t step = 1; step <= steps; step++)
                if (const int64_t pulse =
                        (table[i] + (table[i + 1] - table[i]) * step / steps) * period / scale)
                    shortest = shortest ? std::min(shortest, pulse) : pulse;

        const Node node{.properties = {{"brightness-levels", encode(table)},
                                       {"num-interpolated-steps", encode({steps})}}};
        ASSERT_EQ(shortest_pulse(node, std::chrono::nanoseconds(period)).count(), shortest) << round;
    }
}

} // namespace panelkit::test
