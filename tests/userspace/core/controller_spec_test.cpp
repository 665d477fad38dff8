// SPDX-License-Identifier: MIT
// The specs of controllers, and modules that extend them.
#include "harness/checks.h"
#include "spec/catalog.h"

#include <algorithm>

namespace panelkit::test
{
namespace
{

const std::string module = R"(format = 1
extends = "st7789"
[panel]
name = "mine"
width = 240
height = 240
source = "mine"
basis = "datasheet"
)";

const SequenceRule& rule(const Spec& spec, const std::string& name)
{
    return *std::find_if(spec.sequence.begin(), spec.sequence.end(), [&](const SequenceRule& candidate) {
        return candidate.id.text() == "sequence." + name;
    });
}

TEST(ControllerSpec, EachIsValidAndHasNoGlass)
{
    for (const char* name : {"st7735", "st7789", "ili9341", "ili9488", "st7701", "ili9881c"})
        EXPECT_TRUE(contains(controller_names(), name)) << name;
    for (const std::string& name : controller_names()) {
        const Spec spec = find_spec_or_controller(name);
        EXPECT_FALSE(spec.is_module());
        EXPECT_EQ(find_controller_by_compatible({"x,y", spec.panel.compatible.at(0)})->panel.name, name);
        EXPECT_TRUE(refuses([&] { find_spec(name); }, {"extends"}));
        EXPECT_EQ(parse_spec(replace_all(replace_all(module, "st7789", name), "240", "100"), "m.toml")
                      .sequence.size(),
                  spec.sequence.size());
    }
}

TEST(ControllerSpec, AModuleAddsToItAndEachRuleKeepsItsOwnSource)
{
    const Spec spec = parse_spec(module + R"([controller]
needs-inversion = true
tuning = ["90-92"]
[sequence]
source = "mine §5"
basis = "datasheet"
reset-pulse = { from = "reset low", to = "reset high", min = "1 ms" }
)",
                                 "mine.toml");
    EXPECT_TRUE(spec.is_module());
    EXPECT_TRUE(spec.panel.compatible.empty());
    EXPECT_EQ(spec.controller->memory_height, 320);
    EXPECT_TRUE(spec.controller->needs_inversion);
    EXPECT_TRUE(spec.controller->tuning.contains({0, 0x91}) && spec.controller->tuning.contains({0, 0xe0}));
    EXPECT_EQ(rule(spec, "reset-pulse").limit.min, 1e-3);
    EXPECT_EQ(rule(spec, "reset-pulse").limit.citation.source, "mine §5");
    EXPECT_TRUE(mentions(rule(spec, "reset-to-command").limit.citation.source, {"ST7789V"}));
}

TEST(ControllerSpec, MistakesAreRefused)
{
    const auto with = [](const std::string& text) { return [=] { parse_spec(text, "m.toml"); }; };
    EXPECT_TRUE(refuses(with(replace_all(module, "st7789", "st7798")), {"st7789"}));
    EXPECT_TRUE(refuses(with(replace_all(module, "width = 240", "width = 241")), {"width"}));
    EXPECT_TRUE(refuses(with(module + "[controller]\nneeds-inverson = true"), {"needs-inversion"}));
    EXPECT_TRUE(refuses(with(module + "[controller]\ntuning = [\"00:*\"]"), {"00:*"}));
}

TEST(ControllerSpec, APageIsSelectedOnlyAfterItsPrefix)
{
    const ControllerSpec spec = *find_spec_or_controller("ili9881c").controller;
    EXPECT_EQ(spec.page_selected(0xff, "\x98\x81\x03"), 3);
    EXPECT_EQ(spec.page_selected(0xff, "\x98\x80\x03"), std::nullopt);
    EXPECT_EQ(spec.page_selected(0xff, "\x03"), std::nullopt);
}

} // namespace
} // namespace panelkit::test
