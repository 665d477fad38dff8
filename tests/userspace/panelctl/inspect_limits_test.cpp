// SPDX-License-Identifier: MIT
// Units just inside and just outside each limit, transcribed from the datasheets apart from the specs.
#include "check/writers.h"
#include "harness/checks.h"
#include "inspect/unit.h"
#include "spec/catalog.h"
#include "util/format.h"

#include <cmath>

namespace panelkit::test
{
namespace
{

constexpr Verdict accepted = Verdict::Pass, doubted = Verdict::Warn, rejected = Verdict::Fail;

class Panel
{
public:
    explicit Panel(const char* name) : spec_(find_spec(name)) {}

    /// `lines` are separated by ";".
    UnitFindings defects(const std::string& lines) const
    {
        return judge_unit(spec_, {parse_defects(spec_, replace_all(lines, ";", "\n"), "list", "")});
    }
    Checks readings(const std::string& lines) const
    {
        return judge_unit(spec_, {std::nullopt, parse_readings(replace_all(lines, ";", "\n"), "list", "")})
            .checks;
    }

    void expect(const std::string& lines, Verdict verdict) const
    {
        expect(lines, defects(lines).checks, verdict);
    }
    void expect_readings(const std::string& lines, Verdict verdict) const
    {
        expect(lines, readings(lines), verdict);
    }

    /// `count` of these, 16 mm apart, are accepted, and one more is not.
    void allows(const std::string& defect, int count) const
    {
        expect(several(defect, count), accepted);
        expect(several(defect, count + 1), rejected);
    }
    void ignores(const std::string& defect) const { expect(several(defect, 7), accepted); }
    void rejects(const std::string& defect) const { expect(several(defect, 1), rejected); }
    void doubts(const std::string& defect) const { expect(several(defect, 1), doubted); }

    /// Two of these may be `mm` apart if the bound is `inclusive`, always a little more, and never less.
    void spaces(const std::string& defect, double mm, bool inclusive) const
    {
        for (const double extra : {-0.01, 0.0, 0.01})
            expect(fmt::format("{0} x=1mm y=1mm;{0} x={1}mm y=1mm", defect, 1 + mm + extra),
                   extra > 0 || (extra == 0 && inclusive) ? accepted : rejected);
    }

    void spot_table(const std::string& kind, double ignored, double largest, int count) const
    {
        const auto sized = [&](double mm) { return fmt::format("{} d={:.3f}", kind, mm); };
        ignores(sized(ignored));
        allows(sized(ignored + 0.001), count);
        allows(sized(largest), count);
        rejects(sized(largest + 0.001));
    }

    /// `text` has one {} for the reading that is moved across the bound.
    void bound(const std::string& text, double inside, double outside) const
    {
        expect_readings(fmt::format(fmt::runtime(text), inside), accepted);
        expect_readings(fmt::format(fmt::runtime(text), outside), rejected);
    }
    void chromaticity(const std::string& name, double low, double high) const
    {
        bound(name + "={:.4f}", low, low - 1e-4);
        bound(name + "={:.4f}", high, high + 1e-4);
    }

    static std::string several(const std::string& defect, int count, int first = 0)
    {
        std::string lines = "none";
        for (int i = first; i < first + count; i++)
            lines += fmt::format(";{} x={}mm y={}mm", defect, 1 + i % 3 * 16, 1 + i / 3 * 16);
        return lines;
    }

private:
    void expect(const std::string& lines, const Checks& checks, Verdict verdict) const
    {
        EXPECT_EQ(to_string(verdict_of(checks, false)), to_string(verdict))
            << spec_.panel.name << ": " << lines << "\n"
            << write_text(checks, {});
    }

    Spec spec_;
};

/// All but the last of `count` points at 100.
std::string points(int count)
{
    std::string lines;
    for (int i = 1; i < count; i++)
        lines += fmt::format("point-{}=100;", i);
    return lines + fmt::format("point-{}={{}}", count);
}

std::string mixed(int bright, int dark)
{
    return Panel::several("bright-dot", bright) + ";" + Panel::several("dark-dot", dark, bright);
}

} // namespace

TEST(InspectionLimits, Atm1010l1)
{
    const Panel panel("atm1010l1");
    panel.allows("bright-dot", 3);
    panel.allows("dark-dot", 4);
    panel.allows("dark-dot n=2", 2);
    panel.expect(mixed(3, 3), accepted);
    panel.expect(mixed(3, 4), rejected);
    panel.spot_table("spot", 0.25, 0.5, 3);
    panel.ignores("spot d=2 zone=B");
    panel.ignores("line l=3 w=0.01");
    panel.allows("line l=3 w=0.011", 3);
    panel.allows("line l=3 w=0.05", 3);
    panel.rejects("line l=3.01 w=0.05");
    panel.rejects("line l=1 w=0.051");
    panel.doubts("line l=3.01 w=0.01");
    EXPECT_EQ(panel.defects("dead-line;mura").severities, (Strings{"major", "minor"}));

    panel.bound("white={}", 280, 279.9);
    panel.bound(points(9), 75, 74.9);
    panel.chromaticity("white-x", 0.25, 0.35);
    panel.chromaticity("white-y", 0.26, 0.36);
    EXPECT_TRUE(has(panel.readings("white=300;black=3"), "optical.contrast", Status::Skip,
                    {"is 100", "nominally 800"}));
}

TEST(InspectionLimits, Ltk080ftnlm29)
{
    const Panel panel("ltk080ftnlm29");
    panel.spot_table("spot", 0.15, 0.3, 3);
    panel.spaces("spot d=0.2", 10, true);
    for (const std::string kind : {"backlight-spot", "dent", "bubble"}) {
        panel.spot_table(kind, 0.2, 0.4, 3);
        panel.spaces(kind + " d=0.3", 10, true);
    }
    for (const std::string kind : {"line", "scratch"}) {
        panel.ignores(kind + " l=5 w=0.07");
        panel.doubts(kind + " l=5.01 w=0.07");
        panel.allows(kind + " l=1 w=0.071", 3);
        panel.allows(kind + " l=10 w=0.12", 3);
        panel.rejects(kind + " l=10.01 w=0.07");
        panel.rejects(kind + " l=1 w=0.121");
        panel.spaces(kind + " l=1 w=0.1", 10, true);
    }
    // From twice as long as wide it is a line, whatever the operator calls it.
    panel.rejects("spot l=0.3 w=0.15");
    panel.allows("line l=0.29 w=0.15", 3);

    panel.bound("white={}", 250, 249.9);
    panel.bound("white=300;black={}", 0.5, 0.501);
    panel.bound(points(5), 85, 84.9);
    const std::pair<const char*, double> centres[] = {
        {"white-x", 0.28},   {"white-y", 0.31},   {"red-x", 0.5658},  {"red-y", 0.3379},
        {"green-x", 0.3287}, {"green-y", 0.5425}, {"blue-x", 0.1414}, {"blue-y", 0.0911}};
    for (const auto& [name, centre] : centres)
        panel.chromaticity(name, centre - 0.03, centre + 0.03);
}

TEST(InspectionLimits, Pt1076104a)
{
    const Panel panel("pt1076104a");
    panel.allows("bright-dot", 3);
    panel.allows("dark-dot", 5);
    for (const std::string kind : {"bright-dot", "dark-dot"}) {
        panel.allows(kind + " n=2", 1);
        panel.rejects(kind + " n=3");
        panel.spaces(kind, 10, true);
    }
    panel.expect(mixed(3, 2), accepted);
    panel.expect(mixed(3, 3), rejected);
    panel.spot_table("spot", 0.15, 0.5, 4);
    for (const auto& [kind, longest] : {std::pair<std::string, double>("line", 2), {"scratch", 10}}) {
        panel.ignores(kind + " l=50 w=0.05");
        panel.doubts(kind + " l=0.3 w=0.06");
        panel.allows(kind + " l=0.31 w=0.051", 4);
        panel.allows(fmt::format("{} l={} w=0.1", kind, longest), 4);
        panel.rejects(fmt::format("{} l={} w=0.1", kind, longest + 0.01));
        panel.rejects(kind + " l=1 w=0.101");
    }
    panel.doubts("bubble d=0.15");
    panel.allows("bubble d=0.151", 4);
    panel.allows("bubble d=0.5", 4);
    panel.rejects("bubble d=0.501");
    panel.spot_table("touch-spot", 0.2, 0.499, 5);
    panel.spot_table("touch-bubble", 0.2, 0.6, 5);
    panel.spaces("touch-spot d=0.3", 10, false);
    panel.spaces("touch-bubble d=0.3", 10, false);
    panel.spaces("touch-scratch l=1 w=0.05", 15, false);
    for (const std::string kind : {"touch-line", "touch-scratch"}) {
        panel.ignores(kind + " l=11.99 w=0.06");
        panel.doubts(kind + " l=12 w=0.06");
        panel.doubts(kind + " l=13 w=0.05");
        panel.rejects(kind + " l=12.01 w=0.06");
    }

    panel.bound("white={}", 260, 259.9);
    panel.bound("white=350;black={}", 0.5, 0.501);
    panel.bound(points(5), 140, 140.1);
    const std::pair<const char*, double> centres[] = {
        {"white-x", 0.313}, {"white-y", 0.329}, {"red-x", 0.61},   {"red-y", 0.365},
        {"green-x", 0.341}, {"green-y", 0.564}, {"blue-x", 0.147}, {"blue-y", 0.087}};
    for (const auto& [name, centre] : centres)
        panel.chromaticity(name, centre - 0.05, centre + 0.05);
}

TEST(InspectionLimits, Pv035hv)
{
    const Panel panel("pv035hv");
    panel.allows("bright-dot", 1);
    panel.allows("dark-dot", 2);
    panel.spaces("dark-dot", 5, false);
    panel.rejects("dark-dot n=2");
    panel.expect("bright-dot x=10px y=10px;dark-dot x=11px y=11px", rejected);
    panel.expect("bright-dot x=10px y=10px;dark-dot x=12px y=11px", accepted);
    panel.expect(mixed(1, 2), rejected);
    panel.ignores("spot d=0.15");
    panel.allows("spot d=0.151", 2);
    panel.allows("spot d=0.2", 2);
    panel.spaces("spot d=0.2", 10, true);
    panel.allows("spot d=0.201", 1);
    panel.allows("spot d=0.3 zone=B", 1);
    panel.rejects("spot d=0.301");
    panel.ignores("spot d=3 zone=C");
    panel.ignores("line l=40 w=0.03");
    panel.allows("line l=3 w=0.031", 2);
    panel.allows("line l=3 w=0.05", 2);
    panel.allows("line l=3 w=0.051", 1);
    panel.allows("line l=3 w=0.08", 1);
    panel.rejects("line l=3.01 w=0.04");
    panel.ignores("line l=0.2 w=0.081");
    panel.rejects("line l=1 w=0.081");
    panel.ignores("scratch l=40 w=0.03");
    panel.doubts("scratch l=5 w=0.04");
    panel.allows("scratch l=5.01 w=0.031", 2);
    panel.allows("scratch l=10 w=0.05", 2);
    panel.rejects("scratch l=10.01 w=0.05");
    panel.allows("scratch l=5 w=0.08", 1);
    panel.rejects("scratch l=5.01 w=0.051");
    panel.rejects("scratch l=1 w=0.081");

    panel.bound("white={}", 220, 219.9);
    panel.chromaticity("white-x", 0.276, 0.356);
    panel.chromaticity("white-y", 0.282, 0.362);
}

TEST(InspectionLimits, Pv13904py24g)
{
    const Panel panel("pv13904py24g");
    for (const std::string kind : {"bright-dot", "dark-dot"}) {
        panel.allows(kind, 1);
        panel.rejects(kind + " n=2");
    }
    panel.expect(mixed(1, 1), doubted);
    panel.expect(Panel::several("spot d=0.2", 2) + ";dark-dot x=30mm y=30mm", rejected);
    panel.ignores("spot d=0.1");
    panel.doubts("spot d=0.101");
    panel.doubts("spot d=0.15");
    panel.allows("spot d=0.151", 2);
    panel.allows("spot d=0.25", 2);
    panel.allows("spot d=0.25 zone=B", 3);
    panel.rejects("spot d=0.251");
    panel.spaces("spot d=0.2", 10, false);
    panel.spot_table("surface-spot", 0.1, 0.25, 2);
    panel.spaces("surface-spot d=0.2", 10, true);
    panel.spot_table("touch-spot", 0.1, 0.25, 2);
    panel.spaces("touch-spot d=0.2", 10, false);
    for (const std::string kind : {"line", "scratch"}) {
        panel.ignores(kind + " l=10 w=0.049");
        panel.allows(kind + " l=10 w=0.05", 2);
        panel.allows(kind + " l=10 w=0.1", 2);
        panel.rejects(kind + " l=10.01 w=0.1");
        panel.rejects(kind + " l=1 w=0.101");
    }
    panel.spaces("line l=1 w=0.1", 10, false);
    panel.ignores("line l=30 w=0.049");
    panel.doubts("scratch l=30 w=0.049");
    EXPECT_EQ(panel.defects("no-display").severities, Strings{"critical"});

    panel.bound("white={}", 300, 299.9);
    panel.bound("white=350;black={}", 0.035, 0.0351);
    panel.bound(points(5), 80, 79.9);
    panel.chromaticity("white-x", 0.29, 0.35);
    panel.chromaticity("white-y", 0.3, 0.36);
    const std::string crosstalk = "crosstalk-1=1;crosstalk-2=1;crosstalk-3=1;crosstalk-4=";
    panel.bound(crosstalk + "{}", 1.099, 1.101);
    panel.expect_readings(crosstalk + "1.1", doubted);
    panel.expect_readings("white=350;black=0", doubted);

    const auto curve = [](double at_99) {
        std::string lines = "grey-255=350";
        for (const int level : {8,   16,  25,  33,  41,  49,  58,  66,  74,  82,  90,  99,  107, 115, 123,
                                132, 140, 148, 156, 165, 173, 181, 189, 197, 206, 214, 222, 230, 239})
            lines += fmt::format(";grey-{}={:.6f}", level,
                                 350 * std::pow(level / 255.0, level == 99 ? at_99 : 2.2));
        return lines;
    };
    for (const auto& [gamma, verdict] :
         {std::pair(1.899, rejected), {1.901, accepted}, {2.499, accepted}, {2.501, rejected}})
        panel.expect_readings(curve(gamma), verdict);
    EXPECT_TRUE(has(panel.readings(curve(2.6)), "optical.gamma", Status::Fail, {"level 99", "2.6"}));
}

TEST(InspectionLimits, AHoleInATableIsNoWayOut)
{
    const Panel amoled("pv13904py24g"), touch("pt1076104a");
    amoled.expect(Panel::several("spot d=0.14", 2), doubted);
    amoled.expect(Panel::several("spot d=0.14", 3), rejected);
    amoled.expect("spot d=0.14 x=9mm y=9mm;spot d=0.14 x=10mm y=9mm", rejected);
    for (const std::string kind : {"touch-line", "touch-scratch"}) {
        touch.rejects(kind + " l=11.9 w=5");
        touch.rejects(kind + " l=0.9 w=0.1");
        touch.doubts(kind + " l=0.89 w=0.1");
    }
    touch.expect("touch-scratch l=13 w=0.05 x=1mm y=1mm;touch-scratch l=13 w=0.05 x=2mm y=1mm", rejected);
}

TEST(InspectionLimits, ZoneCAllowsNoBubble)
{
    const Panel panel("pv13904py24g");
    panel.ignores("bubble d=0.1 zone=C");
    panel.rejects("bubble d=0.101 zone=C");
    panel.allows("bubble d=0.25", 2);
    panel.allows("bubble d=0.25 zone=B", 3);
}

TEST(InspectionLimits, ASpreadFailsBeforeAllPointsAreIn)
{
    Panel("atm1010l1").expect_readings("point-1=300;point-2=30", rejected);
    Panel("atm1010l1").expect_readings("point-1=100;point-2=75", Verdict::Unchecked);
    Panel("pt1076104a").expect_readings("point-1=100;point-2=141", rejected);
    Panel("pv13904py24g").expect_readings("crosstalk-1=1;crosstalk-2=1.2", rejected);
}

TEST(InspectionLimits, WhatCannotBeJudgedIsNotAccepted)
{
    const Panel panel("pt1076104a");
    panel.expect("bright-dot;bright-dot x=1px y=1px", Verdict::Unchecked);
    panel.expect_readings("white=300;point-1=300;point-2=300", Verdict::Unchecked);
    panel.expect_readings("black=0.1", Verdict::Unchecked);
    panel.expect_readings("point-1=0;point-2=0;point-3=0;point-4=0;point-5=0", rejected);
    // Three in a row are one cluster, in whatever order they were entered.
    panel.expect("dark-dot x=5px y=5px;dark-dot x=7px y=5px;dark-dot x=6px y=5px", rejected);
    panel.expect("dark-dot x=5px y=5px;dark-dot x=6px y=5px", accepted);
}

} // namespace panelkit::test
