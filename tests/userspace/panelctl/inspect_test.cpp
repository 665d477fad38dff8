// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "harness/files.h"
#include "inspect/dialogue.h"
#include "inspect/lot.h"
#include "pattern/patterns.h"
#include "spec/catalog.h"
#include "spec/embedded.h"

namespace panelkit::test
{
namespace
{

const Spec& atm()
{
    static const Spec spec = find_spec("atm1010l1");
    return spec;
}

Strings texts(std::string_view file, const std::string& serial = "")
{
    Strings all;
    for (const Defect& defect : parse_defects(atm(), file, "d.csv", serial))
        all.push_back(defect.kind + " " + format_number(defect.size.diameter) +
                      (defect.place ? " " + format_number(defect.place->x) : ""));
    return all;
}

/// An operator who types one line a second.
struct ScriptedStation : Station {
    Strings script, shown;
    std::string transcript;
    size_t next = 0;

    explicit ScriptedStation(Strings lines) : script(std::move(lines)) {}
    void say(const std::string& text) override { transcript += text + "\n"; }
    std::optional<std::string> ask(const std::string&) override
    {
        return next < script.size() ? std::optional(script[next++]) : std::nullopt;
    }
    void show(const std::string& pattern, std::optional<std::pair<int, int>> cross) override
    {
        shown.push_back(pattern + (cross ? "+" : ""));
    }
    Seconds now() override { return Seconds(next); }
};

std::vector<UnitRecord> units(int count, const std::map<int, std::string>& defective = {})
{
    std::vector<UnitRecord> all;
    for (int i = 1; i <= count; i++)
        all.push_back({"u" + std::to_string(i), i, 1, defective.contains(i) ? "reject" : "accept",
                       defective.contains(i) ? Strings{defective.at(i)} : Strings()});
    return all;
}

} // namespace

TEST(Condition, IsReadStrictly)
{
    EXPECT_TRUE(Condition("100 µm ≤ D and 2 > L/W", {"D", "L/W"}).holds({0.1, 0.1, 0.1}));
    const std::pair<const char*, const char*> cases[] = {
        {"D <= 0.25", "no unit"},  {"X < 1 mm", "one of D"},         {"D =< 1 mm", "not one of"},
        {"D", "does not compare"}, {"2 mm < D <= 1 mm", "no range"}, {"1 mm < D > 2 mm", "no range"}};
    for (const auto& bad : cases)
        EXPECT_TRUE(refuses([&] { const Condition condition(bad.first, {"D"}); }, {bad.second})) << bad.first;
}

TEST(InspectionSpec, NoLimitIsDroppedInSilence)
{
    const std::tuple<const char*, const char*, const char*> cases[] = {
        {"allow = 3 }", "alow = 3 }", "did you mean 'allow'"},
        {", allow = 3 }", " }", "a band has one of"},
        {"bands = [{", "band = [{", "did you mean 'bands'"},
        {"bands = [{", "# bands = [{", "no total counts it"},
        {"major = \"0.65 %\"", "major = \"0.6 %\"", "no standard AQL"},
        {"forbidden.major", "forbidden.mayor", "did you mean 'major'"},
    };
    for (const auto& edit : cases)
        EXPECT_TRUE(refuses(
            [&] { parse_spec(replace_all(spec_template(), std::get<0>(edit), std::get<1>(edit)), "p.toml"); },
            {"p.toml:", std::get<2>(edit)}));
    for (const Spec& spec : builtin_specs())
        for (const InspectionStep& step : spec.inspection.value().steps)
            EXPECT_NO_THROW(make_pattern(step.pattern, 1, 1));
}

TEST(DefectList, ReadsTheSameInEveryForm)
{
    for (const char* file : {
             "# typed\nspot d=0.3 x=12.5mm y=1mm\nBright Dot note=by the edge\n",
             "spot diameter = 300 µm x=12,5 mm y=1mm\nbright-dot",
             "kind,x (mm),y (mm),d,seen by\nspot,12.5,1,0.3,me\nbright-dot\n",
             "Lot 1, B;\n\nKind;X [mm];y_mm;L;W;Note\nSpot;12,5;1;0,4;0,2;\"a;\"\"\n\"\n;\nbright dot;\n",
             "sep=,\n\"kind\",\"x\",\"y\",\"d\"\n\"spot\",\"12,5 mm\",\"1 mm\",\"0,3\"\n\"bright-dot\"",
             "kind\tx\ty\td (um)\nspot\t12.5mm\t1mm\t300\nbright_dot\n",
         })
        EXPECT_EQ(texts(file), (Strings{"spot 0.3 12.5", "bright-dot 0"})) << file;
}

TEST(DefectList, NeverTakesAMistakeForAGoodUnit)
{
    const std::pair<const char*, const char*> cases[] = {
        {"", "write 'none'"},
        {"kind,d\n", "write 'none'"},
        {"none\nbrite-dot",
         "d.csv:2: this panel's standard has no defect 'brite-dot'; did you mean 'bright-dot'"},
        {"kind,d\nspot,0,3\n", "d.csv:2: 3 cells"},
        {"kind,diamter\nspot,0.3\n", "did you mean 'diameter'"},
        {"kind,note\nnone,\"x\nspot,y\n", "d.csv:2: a quote"},
        {"kind,count\ndark-dot,9\n", "unknown field 'count'"},
        {"kind,d\n,0.3\n", "kind of defect is missing"},
        {"spot", "needs d"},
        {"spot d=0", "above zero"},
        {"spot d=1,250", "ambiguous"},
        {"line l=2", "needs l and w"},
        {"bright-dot x=10 y=10", "10px or 10mm"},
        {"bright-dot x=1280px y=1px", "outside the active area"},
        {"bright-dot zone=B", "only be in zone A"},
        {"spot d=0.3 n=2", "one by one"},
        {"serial,kind\nA,none\n", "--serial"},
    };
    for (const auto& bad : cases)
        EXPECT_TRUE(refuses([&] { texts(bad.first); }, {bad.second})) << bad.first;

    const char* lot = "Serial;kind\nA1;none\nA2;dark-dot\n";
    EXPECT_EQ(texts(lot, "a1"), Strings());
    EXPECT_EQ(texts(lot, "A2"), Strings{"dark-dot 0"});
    EXPECT_TRUE(refuses([&] { texts(lot, "A3"); }, {"no row for the serial 'A3'"}));
}

TEST(Readings, ReadTheSameInEveryForm)
{
    for (const char* file : {
             "value;remarks;item\n312,125;ok;white\n0,31;;white-x\n1,5;;grey-8",
             "white,white-x,grey-8,checked by\n312.125,0.31,1.5,me",
             "white=312.125\nwhite-x = 0.31\ngrey8=1.5",
             "Meter export, 3 May\nname,value,unit\nLuminance,312.125,cd/m2\nWhite x,0.31,-\nGray "
             "8,1.5,nits\n",
             "Optical readings;;\n\nWhite (cd/m²);312,125;\nwhite_x;0,31;\ngrey-8;1,5;\n",
             "Lot 17\nS/N;Date;White [cd/m2];White x;Grey "
             "8\nB;1.2.2026;1;0,2;3\nA;1.2.2026;312,125;0,31;1,5\n",
         })
        EXPECT_EQ(parse_readings(file, "r.csv", "A"),
                  (Readings{{"white", 312.125}, {"white-x", 0.31}, {"grey-8", 1.5}}))
            << file;
}

TEST(Readings, DoubtIsAnError)
{
    const std::pair<const char*, const char*> cases[] = {
        {"white;1,250", "ambiguous"},
        {"white;1.250\nblack;0,5", "r.csv:1: the point"},
        {"white,312,5", "decimal comma"},
        {"whte,312\nblack,0.3", "did you mean 'white'"},
        {"white (fL),90", "'fl'"},
        {"white=1\nluminance=2", "r.csv:2: white is given twice"},
        {"white-x=31", "cannot be"},
        {"white,black\n300,1\n310,1", "serial"},
        {"hello", "no readings"},
        {"name,value\nLv,300\nwhite-x,0.3", "r.csv:2: unknown reading 'Lv'"},
        {"white,\nwhite-x,0.3", "no value"},
        {"white-x,white-y,Lv\n0.3,0.3,300", "unknown reading 'Lv'"},
    };
    for (const auto& bad : cases)
        EXPECT_TRUE(refuses([&] { parse_readings(bad.first, "r.csv", ""); }, {bad.second})) << bad.first;
}

TEST(Dialogue, FollowsTheStepsAndTakesCorrections)
{
    ScriptedStation station({"bright-dot", "undo", "cross 5 5", "", "back", "dark-dot", "", "", "", "", "",
                             "", "show grey:8", "white = 300", "point-1=300", "", "undo", ""});
    const Observations observations = inspect_unit(atm(), station).value();
    EXPECT_EQ(join(station.shown, " "), "black black+ red black red green blue white white white grey:8");
    EXPECT_EQ(observations.defects.value().size(), 1U);
    EXPECT_EQ(observations.readings, (Readings{{"white", 300}}));
    EXPECT_TRUE(mentions(station.transcript, {"these readings are missing: point-2"}));
}

TEST(Dialogue, DoesNotHurryPastAMinimumTimeOrARefusedEntry)
{
    ScriptedStation hasty({"", "", ""});
    EXPECT_FALSE(inspect_unit(find_spec("ltk080ftnlm29"), hasty));
    EXPECT_EQ(hasty.shown, (Strings{"black", "white"}));
    EXPECT_TRUE(mentions(hasty.transcript, {"keep looking: 1.0 s"}));

    ScriptedStation careless({"brite-dot", ""});
    EXPECT_FALSE(inspect_unit(atm(), careless));
    EXPECT_EQ(careless.shown, Strings{"black"});
}

TEST(Records, KeepEveryInspectionAndCountTheLast)
{
    const TempDir lot;
    RecordFolder folder(lot.path(), "atm1010l1", true);
    const auto save = [&](const std::string& serial, const char* defects) {
        const Observations seen = defects ? Observations{parse_defects(atm(), defects, "", "")}
                                          : Observations{std::nullopt, {{"white", 300}}};
        return folder.save(serial, "", seen, judge_unit(atm(), seen));
    };
    EXPECT_EQ(save("../Z 1", "dead-line"), lot.path() + "/_2e_2e_2fz_201.1.unit.json");
    save("a", nullptr);
    EXPECT_NO_THROW(folder.require_new("A", false));
    save("a", "none");
    EXPECT_TRUE(refuses([&] { folder.require_new("A", false); }, {"already recorded (accept)", "--again"}));
    save("../z 1", nullptr);
    EXPECT_EQ(folder.units().at(0).verdict, "reject");
    save("../z 1", "none");

    lot.write("b.1.unit.json.77.tmp", "{\"sch");
    const std::vector<UnitRecord> read = RecordFolder(lot.path(), "atm1010l1", false).units();
    ASSERT_EQ(read.size(), 2U);
    EXPECT_EQ(std::tuple(read[0].verdict, read[0].attempt, read[0].overturned),
              std::tuple("accept", 3, true));
    EXPECT_TRUE(has(check_lot(atm().inspection->aql, 2, read), "lot.reinspected", Status::Warn));
    EXPECT_TRUE(refuses([&] { const RecordFolder other(lot.path(), "pv035hv", false); }, {"one lot"}));
    lot.write("b.1.unit.json", "{\"schema\": 2}");
    EXPECT_TRUE(refuses([&] { const RecordFolder newer(lot.path(), "atm1010l1", false); },
                        {"b.1.unit.json", "schema 2"}));
}

TEST(Sampling, FollowsTheTableAndItsArrows)
{
    const std::tuple<int, double, SamplingPlan> cases[] = {
        {1200, 0.65, {80, 1}}, {1200, 1, {80, 2}},       {1201, 1, {125, 3}},        {500, 1, {50, 1}},
        {500, 0.65, {80, 1}},  {280, 0.65, {20, 0}},     {150, 0.65, {20, 0}},       {150, 1, {13, 0}},
        {280, 1, {50, 1}},     {50, 0.25, {50, 0}},      {10, 0.25, {10, 0}},        {3200, 0.25, {200, 1}},
        {1200, 0.25, {50, 0}}, {1200, 0.4, {125, 1}},    {1200, 1.5, {80, 3}},       {10000, 2.5, {200, 10}},
        {35000, 4, {315, 21}}, {900000, 6.5, {200, 21}}, {900000, 0.025, {2000, 1}}, {2, 6.5, {2, 0}},
        {500, 0, {50, 0}},     {1, 1, {1, 0}},
    };
    for (const auto& [lot, aql, plan] : cases)
        EXPECT_TRUE(sampling_plan(lot, aql) == plan) << lot << " at " << aql;
}

TEST(Lot, IsJudgedByEachClass)
{
    const QualityLevels& levels = atm().inspection->aql;
    const auto verdict = [&](const std::vector<UnitRecord>& all) {
        return verdict_of(check_lot(levels, 1000, all), false);
    };
    EXPECT_EQ(verdict(units(80, {{1, "major"}, {2, "minor"}, {3, "minor"}})), Verdict::Pass);
    EXPECT_EQ(verdict(units(80, {{1, "major"}, {80, "major"}})), Verdict::Fail);
    EXPECT_EQ(verdict(units(3, {{1, "minor"}, {2, "minor"}, {3, "minor"}})), Verdict::Fail);
    EXPECT_EQ(verdict(units(79)), Verdict::Unchecked);
    EXPECT_EQ(verdict(units(81, {{1, "major"}, {81, "major"}})), Verdict::Warn);
    EXPECT_EQ(verdict(units(80, {{1, "critical"}})), Verdict::Unchecked);
    std::vector<UnitRecord> one_incomplete = units(80);
    one_incomplete[5].verdict = "incomplete";
    EXPECT_EQ(verdict(one_incomplete), Verdict::Unchecked);
    EXPECT_TRUE(refuses([&] { check_lot(levels, 5, units(6)); }, {"more than the lot"}));

    const QualityLevels amoled = find_spec("pv13904py24g").inspection->aql;
    EXPECT_EQ(ids_with(check_lot(amoled, 1000, units(125, {{125, "critical"}})), Status::Fail),
              "lot.critical");
    EXPECT_EQ(ids_with(check_lot(amoled, 1000,
                                 units(125, {{1, "major"}, {2, "minor"}, {3, "minor"}, {4, "minor"}})),
                       Status::Fail),
              "lot.total");
}

TEST(Lot, NamesTheUnitsThatWereAcceptedWithWarnings)
{
    std::vector<UnitRecord> all = units(80);
    all[6].warned = true;
    const Checks checks = check_lot(atm().inspection->aql, 1000, all);
    EXPECT_TRUE(has(checks, "lot.warnings", Status::Warn, {all[6].serial}));
    EXPECT_EQ(verdict_of(checks, true), Verdict::Fail);
}

TEST(Lot, AnUnfinishedUnitKeepsItsPlace)
{
    const QualityLevels& levels = atm().inspection->aql;
    std::vector<UnitRecord> all = units(90, {{2, "major"}});
    all[0].verdict = "incomplete";
    EXPECT_EQ(verdict_of(check_lot(levels, 1000, all), false), Verdict::Unchecked);
    all[1] = units(2)[1];
    EXPECT_EQ(verdict_of(check_lot(levels, 1000, all), false), Verdict::Warn);

    all = units(80, {{1, "minor"}, {2, "major"}});
    all[0].left = true;
    EXPECT_EQ(verdict_of(check_lot(levels, 1000, all), false), Verdict::Unchecked);
}

} // namespace panelkit::test
