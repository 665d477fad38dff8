// SPDX-License-Identifier: MIT
// The board model: what it makes of a tree, before anything is judged.
#include "board/model.h"
#include "board/names.h"
#include "devicetree/blob.h"
#include "harness/checks.h"
#include "harness/files.h"
#include "spec/catalog.h"

namespace panelkit::test
{
namespace
{

using Cells = std::vector<uint32_t>;

constexpr const char* base = R"(
/ {
    pio: pio { compatible = "acme,pio"; gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>; };
    banks: banks { compatible = "acme,banks"; gpio-controller; #gpio-cells = <3>; };
    timer: timer { compatible = "acme,timer"; #pwm-cells = <3>; };
    battery: battery { compatible = "regulator-fixed"; };
    gate: gate {
        compatible = "regulator-fixed"; gpio = <&pio 1 0>; vin-supply = <&battery>;
        regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>;
    };
    wire: wire { compatible = "regulator-fixed"; vin-supply = <&gate>; };
    lamp: lamp { compatible = "pwm-backlight"; pwms = <&timer 2 50000 1>; power-supply = <&wire>; };
    tx: tx { compatible = "lvds-encoder"; port { out: endpoint { remote-endpoint = <&in>; }; }; };
    lcd: lcd {
        compatible = "acme,lcd"; power-supply = <&wire>; backlight = <&lamp>;
        port { in: endpoint { remote-endpoint = <&out>; }; };
    };
};)";

std::string path_of(const Node* node)
{
    return node ? node->path() : "none";
}

template <typename Origins>
std::string places(const Origins& origins)
{
    Strings list;
    for (const Origin& origin : origins)
        list.push_back(origin.node->path() + ':' + origin.property);
    return join(list, " ");
}

struct Resolved {
    explicit Resolved(const std::string& changes = "")
        : tree(parse_blob(compile_dts(base + changes), "board.dtb"))
    {
    }

    const Node& at(const char* path) const { return *tree.at_path(path); }
    const Rail& power() const { return *model.rail(lcd, "power-supply"); }
    LineList gpios(const char* property) const { return model.gpios(lcd, property); }
    /// "<regulator> for <consumer>"
    std::string hold() const
    {
        const auto hold = model.hold_on(power(), lcd);
        return hold ? path_of(hold->regulator) + " for " + path_of(hold->other_consumer) : "free";
    }

    const Tree tree;
    const BoardModel model{tree};
    const Node& lcd = at("/lcd");
};

TEST(BoardModel, ARailHoldsEachLinkWithItsOrigin)
{
    const Resolved board;
    EXPECT_EQ(places(board.power().chain), "/lcd:power-supply /wire:vin-supply /gate:vin-supply");
    EXPECT_EQ(path_of(board.power().chain.back().target), "/battery");
    EXPECT_EQ(path_of(board.power().up_to_switch().back().target), "/gate");
    EXPECT_EQ(path_of(board.power().voltage_source()), "/gate");
    EXPECT_EQ(places(board.model.of(board.at("/wire")).consumers), "/lamp:power-supply /lcd:power-supply");
    EXPECT_EQ(board.model.rail(board.lcd, "vdd-supply"), nullptr);
}

TEST(BoardModel, ABrokenChainEnds)
{
    const Resolved dangling("&wire { vin-supply = <999>; };");
    EXPECT_EQ(dangling.power().up_to_switch().back().target, nullptr);
    EXPECT_EQ(path_of(dangling.power().voltage_source()), "/wire");
    EXPECT_EQ(dangling.hold(), "free");
    EXPECT_EQ(Resolved("&lcd { power-supply = <999>; };").power().voltage_source(), nullptr);
    EXPECT_LE(Resolved("&wire { vin-supply = <&wire>; };").power().chain.size(), 16U);
}

TEST(BoardModel, ARailStaysOnOnlyForWhatIsBeforeItsSwitch)
{
    EXPECT_EQ(Resolved().hold(), "free");
    EXPECT_EQ(Resolved("&gate { regulator-always-on; };").hold(), "/gate for none");
    EXPECT_EQ(Resolved("&gate { /delete-property/ gpio; };").hold(), "/battery for none");
    EXPECT_EQ(Resolved("/ { mmc { vmmc-supply = <&gate>; }; };").hold(), "/gate for /mmc");
    EXPECT_EQ(Resolved("/ { mmc { vmmc-supply = <&battery>; }; };").hold(), "free");
}

TEST(BoardModel, ADisabledConsumerDoesNotShareARail)
{
    EXPECT_EQ(Resolved(R"(/ { mmc { status = "disabled"; vmmc-supply = <&gate>; }; };)").hold(), "free");
    EXPECT_EQ(Resolved(R"(/ { bus { status = "disabled"; mmc { vmmc-supply = <&wire>; }; }; };)").hold(),
              "free");
}

TEST(BoardModel, DecodesLinesByTheirOwnControllers)
{
    const Resolved board("&lcd { db-gpios = <&pio 4 1>, <0>, <&banks 2 7 0>; };");
    const LineList list = board.gpios("db-gpios");
    ASSERT_EQ(list.lines.size(), 3U);
    EXPECT_EQ(list.problem, "");
    EXPECT_TRUE(list.lines[0].active_low());
    EXPECT_EQ(list.lines[1].controller, nullptr);
    EXPECT_EQ(list.lines[2].number(), (Cells{2, 7}));
    EXPECT_FALSE(list.lines[2].active_low());
    EXPECT_TRUE(board.gpios("reset-gpios").lines.empty());
}

TEST(BoardModel, KeepsWhatItCannotDecode)
{
    const LineList list = Resolved("&lcd { db-gpios = <&pio 4 1>, <&banks 2 7>; };").gpios("db-gpios");
    EXPECT_EQ(list.lines.size(), 1U);
    EXPECT_EQ(list.rest.cells, (Cells{2, 7}));
    EXPECT_TRUE(mentions(list.problem, {"fewer cells", "/banks"}));
}

TEST(BoardModel, FollowsAConnectorAndFindsEveryClaim)
{
    const Resolved board(R"(
        / { header: header { #gpio-cells = <2>; gpio-map = <5 0 &pio 1 0>; gpio-map-mask = <15 0>;
                             gpio-map-pass-thru = <0 1>; };
            touch { compatible = "acme,touch"; interrupt-parent = <&pio>; interrupts = <1 2>; };
            spare { compatible = "acme,spare"; status = "disabled"; reset-gpios = <&pio 1 0>; }; };
        &pio { hog { gpio-hog; gpios = <1 0>; }; };
        &lcd { reset-gpios = <&header 5 1>; };)");
    const Line line = board.gpios("reset-gpios").first();
    EXPECT_EQ(path_of(line.controller), "/pio");
    EXPECT_EQ(line.cells, (Cells{1, 1}));
    EXPECT_EQ(places(board.model.claims_on(line)),
              "/pio/hog:gpios /gate:gpio /lcd:reset-gpios /touch:interrupts");
}

TEST(BoardModel, APwmHasAsManyCellsAsItsControllerSays)
{
    const auto read = [](const std::string& changes) {
        const Resolved board(changes);
        const Pwm& pwm = board.model.of(board.at("/lamp")).pwm;
        return std::tuple(pwm_channel(pwm.first()), pwm.period.value_or(0), pwm.inverted);
    };
    EXPECT_EQ(read(""), std::tuple(2U, 50000U, true));
    const std::string one_cell = "&timer { #pwm-cells = <1>; }; &lamp { pwms = <&timer 7>; };";
    EXPECT_EQ(read(one_cell), std::tuple(0U, 7U, false));
    EXPECT_EQ(read(one_cell + R"(&timer { compatible = "google,cros-ec-pwm"; };)"),
              std::tuple(7U, 0U, false));
}

TEST(BoardModel, FindsTheVideoSourceAndTheBacklight)
{
    const Resolved linked;
    EXPECT_EQ(path_of(linked.model.video_source(linked.lcd)), "/tx");
    EXPECT_EQ(path_of(linked.model.likely_backlight(linked.lcd)), "/lamp");

    const std::string unlinked =
        "&lcd { /delete-property/ backlight; /delete-node/ port; }; &tx { /delete-node/ port; };";
    const Resolved named(unlinked +
                         R"(&tx { acme,panel = <&lcd>; status = "disabled"; }; &timer { panel = <&lcd>; };)");
    EXPECT_EQ(path_of(named.model.video_source(named.lcd)), "/timer");
    EXPECT_EQ(path_of(named.model.likely_backlight(named.lcd)), "/lamp");
    const Resolved taken(unlinked + "&tx { backlight = <&lamp>; };");
    EXPECT_EQ(taken.model.video_source(taken.lcd), nullptr);
    EXPECT_EQ(taken.model.likely_backlight(taken.lcd), nullptr);
}

TEST(BoardModel, TellsTheBusByTheParent)
{
    const Resolved board(R"(/ {
        dsi@1 { compatible = "acme,video"; panel { }; };
        mipi { compatible = "rockchip,rk3399-mipi-dsi"; panel { }; };
        bridge { compatible = "acme,bridge"; port { b_out: endpoint { remote-endpoint = <&p_in>; }; };
                 panel { reg = <0>; port { p_in: endpoint { remote-endpoint = <&b_out>; }; }; }; };
        serial { compatible = "acme,ecspi"; panel { }; };
        i2c@2 { compatible = "acme,twi"; panel { }; };
        mystery { compatible = "acme,mystery"; panel { reg = <0>; }; }; };)");
    for (const auto& [path, bus] : {std::pair{"/dsi@1/panel", Bus::Dsi},
                                    {"/mipi/panel", Bus::Dsi},
                                    {"/bridge/panel", Bus::Dsi},
                                    {"/serial/panel", Bus::Spi},
                                    {"/i2c@2/panel", Bus::I2c},
                                    {"/mystery/panel", Bus::Unknown},
                                    {"/lcd", Bus::Platform}})
        EXPECT_EQ(bus_of(board.at(path)), bus) << path;
}

TEST(BoardNames, AnActiveLowStandbyKeepsTheLevelThatTheKernelDrives)
{
    const Resolved board("&lcd { standby-gpios = <&pio 4 1>; enable-gpios = <&pio 5 1>; };");
    const auto inverts = [&](const char* property) {
        return wired_pins({}, board.lcd, board.gpios(property)).inverts(board.gpios(property).first());
    };
    EXPECT_FALSE(inverts("standby-gpios"));
    EXPECT_TRUE(inverts("enable-gpios"));
}

TEST(BoardNames, ComeFromTheSpecOrElseFromTheProperty)
{
    EXPECT_EQ(rail_name(find_spec("pt1076104a"), "power-supply", false), "vcc");
    EXPECT_EQ(rail_name({}, "acme,AVDD-supply", false), "avdd");
    EXPECT_EQ(rail_name({}, "dsi-supply", false), "vdsi");
    EXPECT_EQ(rail_name({}, "power-supply", true), "vled");
    EXPECT_EQ(wired_pins({}, {.function = "a0", .on_spi = true}).names, Strings{"dc"});
    EXPECT_EQ(wired_pins({}, {.function = "backlight"}).names, Strings{"bl-en"});
    EXPECT_EQ(wired_pins({}, {.function = "avdd", .has_supply_of_that_name = true}).names,
              Strings{"avdd-en"});
}

} // namespace
} // namespace panelkit::test
