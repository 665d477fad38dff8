// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/embedded.h"
#include "spec/spec.h"

namespace panelkit::test
{
namespace
{

TEST(SpecRules, AMistakeIsAnErrorAndNeverADroppedRule)
{
    const std::string cite = "source = \"s\"\nbasis = \"datasheet\"\n";
    const auto rule = [](const std::string& keys) { return "[sequence.x]\n" + keys + "\n"; };
    const auto strap = [&](const std::string& name, const std::string& settings) {
        return "[strap." + name + "]\npins = [\"sel68\"]\n" + cite + "settings = [" + settings + "]\n";
    };
    const std::pair<std::string, std::string> cases[] = {
        {rule(R"(from = "vdd on"
                 to = "vidoe on"
                 min = "1 ms")"),
         "did you mean 'video'"},
        {rule("from = \"vdd\"\nto = \"video on\"\nmin = \"1 ms\""), "followed by on"},
        {rule("from = \"command 11\"\nto = \"video on\"\nmin = \"1 ms\""), "two hex digits and h"},
        {rule("from = \"vdd on\"\nto = \"vdd high\"\nmin = \"1 ms\""), "same event"},
        {rule("from = \"vdd on\"\nto = \"video on\"\nmin = \"-1 ms\""), "negative"},
        {rule("from = \"vdd on\"\nto = \"video on\"\nmin = \"1\""), "unit"},
        {rule("from = \"vdd on\"\nto = \"video on\"\nmin = \"1 ms\"\nmxa = \"2 ms\""), "mxa"},
        {"[pin.vdd]\n", "a rail has this name"},
        {"[pin.x]\nrole = \"rest\"\n", "reset"},
        {strap("scna", R"({ levels = "0", means = "normal" })"), "did you mean 'scan'"},
        {strap("scan", R"({ levels = "00", means = "normal" })"), "for each of sel68"},
        {strap("scan", R"({ levels = "0", means = "normal" }, { levels = "x", means = "normal" })"),
         "earlier"},
        {"[controller]\n" + cite + "standby = \"4F 1\"\n", "two hex digits"},
        {"[controller]\n" + cite + "page-comand = 1\n", "page-command"},
        {"[link.dphy.lpx]\n" + cite, "min or a max"},
        {"[link.dphy.hs-prepar]\nmin = \"1 ns\"\n" + cite, "hs-prepare"},
    };
    for (const auto& item : cases)
        EXPECT_TRUE(refuses([&] { parse_spec(std::string(spec_template()) + item.first, "p.toml"); },
                            {"p.toml:", item.second}))
            << item.first;
}

} // namespace
} // namespace panelkit::test
