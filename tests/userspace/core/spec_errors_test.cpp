// SPDX-License-Identifier: MIT
// The lines of a spec: those of its limits, and those of its mistakes.
#include "harness/checks.h"
#include "spec/catalog.h"
#include "spec/embedded.h"
#include "util/error.h"

namespace panelkit::test
{
namespace
{

constexpr std::string_view good = R"(format = 1
[panel]
name = "p"
width = 800
height = 480
source = "DS"
basis = "datasheet"
[interface.dsi]
mode = "video"
formats = { accept = ["rgb888"], source = "DS", basis = "datasheet" }
[timing]
source = "DS"
basis = "datasheet"
clock = { min = "20 MHz", typ = "30 MHz", max = "40 MHz" }
htotal = { min = 900, max = 1000 }
vtotal = { min = 500, max = 600 }
[supply.vcc]
voltage = { min = "3 V", max = "3.6 V", source = "DS", basis = "datasheet" }
[sequence]
source = "DS"
basis = "datasheet"
t1 = { from = "vcc on", to = "video on", min = "1 ms" }
)";

Strings errors_of(std::string_view text)
{
    try {
        parse_spec(text, "p.toml");
    } catch (const Error& error) {
        return split(error.what(), '\n');
    }
    return {};
}

/// The lines that are blamed once each pair's first is replaced by its second.
std::string blamed(const std::vector<std::pair<const char*, const char*>>& edits)
{
    std::string text(good);
    for (const auto& [from, to] : edits)
        text = replace_all(text, from, to);
    Strings lines;
    for (const std::string& error : errors_of(text))
        lines.push_back(error.starts_with("p.toml:") ? split(error, ':').at(1) : error);
    return join(lines, " ");
}

std::string line_at(std::span<const EmbeddedSpec> specs, const Location& location)
{
    for (const EmbeddedSpec& spec : specs)
        if (spec.file_name() == location.file)
            return split(spec.text, '\n').at(location.line - 1);
    return "no such file";
}

TEST(SpecLines, ALimitHasItsOwnLineAndNotThatOfItsSource)
{
    const Spec spec = parse_spec(good, "p.toml");
    EXPECT_EQ(spec.timing.table.clock->citation.location, Location({"p.toml", 14}));
    EXPECT_EQ(spec.sequence.at(0).limit.citation.location, Location({"p.toml", 22}));
    EXPECT_EQ(spec.interfaces.at(0).formats_citation.location, Location({"p.toml", 10}));
}

TEST(SpecLines, EveryBuiltInLimitIsOnALineThatNamesIt)
{
    for (const Spec& spec : builtin_specs()) {
        for (const auto& [key, limit] : spec.limits) {
            const Location at = limit.citation.location.value();
            EXPECT_TRUE(mentions(line_at(embedded_specs(), at) + line_at(embedded_controllers(), at),
                                 {split(key, '.').back()}))
                << key;
        }
    }
}

TEST(SpecLines, AnInheritedLimitIsInTheControllersSpec)
{
    const Spec spec = parse_spec(
        "format = 1\nextends = \"st7789\"\n[panel]\nname = \"p\"\nwidth = 240\nheight = 240\n", "p.toml");
    ASSERT_FALSE(spec.limits.empty());
    for (const auto& [key, limit] : spec.limits)
        EXPECT_TRUE(mentions(line_at(embedded_controllers(), limit.citation.location.value()),
                             {split(key, '.').back()}))
            << key;
}

TEST(SpecErrors, AllAreToldAtOnceInTheOrderOfTheFile)
{
    EXPECT_EQ(blamed({}), "");
    EXPECT_EQ(blamed({{"800", "\"800\""},
                      {"height", "hieght"},
                      {"rgb888", "rgb88"},
                      {"20 MHz", "20 ms"},
                      {"40 MHz", "40"},
                      {"htotal", "htotl"},
                      {"min = 500", "min = 700"},
                      {"3.6 V", "3.6"},
                      {"vcc on", "vdd on"}}),
              "4 5 10 14 14 15 16 18 22");
}

TEST(SpecErrors, ReadingGoesOnAfterAValueThatIsNotToml)
{
    EXPECT_EQ(blamed({{"\"20 MHz\"", "20 MHz"}, {"htotal", "htotl"}, {"\"3 V\"", "3 V"}}), "14 15 18");
    EXPECT_EQ(blamed({{"[timing]", "[timing"}}), "11");
    EXPECT_EQ(blamed({{"height", "width"}}), "5");
}

TEST(SpecErrors, OneMistakeIsOneError)
{
    EXPECT_EQ(blamed({{"\"video\"", "\"vidoe\""}}), "9");
    EXPECT_EQ(blamed({{"interface.dsi", "interface.dis"}}), "8");
    EXPECT_EQ(blamed({{"[timing]", "[timings]"}}), "11");
    EXPECT_EQ(blamed({{"40 MHz", "40"}}), "14");
    EXPECT_EQ(blamed({{"clock = {", "clock = 3 # {"}}), "14");
    EXPECT_EQ(blamed({{"vcc on", "vcc"}}), "22");
    EXPECT_EQ(blamed({{"format = 1", "format = 1\nextends = \"st778\""}}), "2");
}

TEST(SpecErrors, TheirNumberIsBounded)
{
    std::string text(good);
    for (int i = 0; i < 5000; i++)
        text += fmt::format("key{} = 1 ms\n", i);
    const Strings errors = errors_of(text);
    EXPECT_EQ(errors.size(), 101U);
    EXPECT_TRUE(mentions(errors.back(), {"stopped after 100"}));
}

} // namespace
} // namespace panelkit::test
