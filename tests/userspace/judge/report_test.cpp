// SPDX-License-Identifier: MIT
#include "harness/files.h"
#include "harness/traces.h"
#include "pattern/png.h"
#include "report/html.h"
#include "spec/catalog.h"

namespace panelkit::test
{
namespace
{

BoardResult record(const Trace& trace, const std::string& name, const std::string& folder,
                   const std::optional<Spec>& other = {})
{
    const Spec spec = other ? *other : trace.spec();
    BoardRecorder recorder({name, "<b>mine</b>", "k", folder}, spec, {});
    for (const Record& item : trace.records)
        recorder.apply(parse_event(item));
    return recorder.finish();
}

TEST(Report, PutsFailuresFirstWithTheirEvidence)
{
    const TempDir dir;
    Trace bad = Trace::stored("pt1076104a").set("video on=1", "format", "jeida-18");
    bad.retime(bad.records[bad.find("video on=1")].time, bad.records[bad.find("pin name=bl-en level=1")].time,
               std::chrono::milliseconds(123));
    const RunResult results = {{record(Trace::stored("pv13904py24g-dsi"), "good", dir.path() + "/good"),
                                record(bad, "<script>", dir.path() + "/bad")}};

    const std::string page = write_html(results, false);
    EXPECT_LT(page.find(">&lt;script&gt;<"), page.find(">good<"));
    EXPECT_TRUE(
        mentions(page, {"✗ t5: 123 ms", "picture.first-light: expected", "difference", "11h (sleep out)",
                        "sequence.t1", "on an assumption", "data:image/png;base64,iVBORw0KGgo"}));
    for (const char* forbidden : {"<script", "<b>", "http:", "https:", " src="})
        EXPECT_EQ(page.find(forbidden), std::string::npos) << forbidden;
    EXPECT_EQ(read_png(dir.path() + "/bad/first-light.seen.png").at(5, 0).r, 63);
    EXPECT_EQ(run_exit_code(results, false), 1);
}

TEST(Report, ShowsTheLinesAndTheCureAndPutsConsequencesUnderTheirCause)
{
    Check cause = failed("format.mapping", "wrong"),
          consequence = failed(CheckId("picture.*").with("first-light"), "garbled");
    cause.location = Location{"<i>.dts", 7};
    cause.citation = Citation{Basis::Datasheet, "DS", Location{"p.toml", 9}};
    cause.related = {{{"panel.c", 3}, "<u>"}};
    cause.subject.node = "/backlight";
    cause.cure = "delay = <200>;";
    consequence.cause = cause.id;
    BoardResult board{"b"};
    board.judgement.checks = {consequence, cause};

    const std::string page = write_html({{board}}, false);
    EXPECT_TRUE(
        mentions(page, {"&lt;i&gt;.dts:7:", "p.toml:9:", "panel.c:3:", "&lt;u&gt;", "delay = &lt;200&gt;;"}));
    EXPECT_LT(page.find("format.mapping"), page.find("picture.first-light"));
    EXPECT_EQ(page.find("<td><code>picture.first-light"), std::string::npos);
}

TEST(Report, SaysWhatAPassCovers)
{
    const Trace trace = Trace::stored("pv035hv-spi4").until_first_light();
    const BoardResult module = record(trace, "a", ""), bare = record(trace, "c", "", Spec{});
    BoardResult controller = record(trace, "b", "", find_spec_or_controller("ili9488"));
    controller.host = "imx8mp";
    EXPECT_EQ(describe_scope({{module}}),
              "judged in simulation on the generic host, against the module's spec (pv035hv)");
    EXPECT_TRUE(
        mentions(describe_scope({{module, controller, bare}}),
                 {"; 1 board in simulation on the imx8mp host, against the controller's spec only (ili9488)",
                  "; 1 board in simulation on the generic host, with no spec"}));
    EXPECT_TRUE(mentions(write_html({{bare}}, false), {"with no spec"}));
    EXPECT_EQ(write_html({{bare}}, false).find("judged against"), std::string::npos);

    BoardResult recorded = module;
    recorded.judgement.evidence.recording = "capture";
    const std::string page = write_html({{recorded}}, false);
    EXPECT_TRUE(mentions(page, {"from a recording (capture)"}));
    EXPECT_EQ(page.find("virtual board"), std::string::npos);
}

TEST(Report, WaveformsHaveTheTimesBetweenEdgesWithoutASpec)
{
    Trace trace = Trace::stored("pt1076104a").until_first_light();
    trace.retime(trace.records[trace.find("video on=1")].time,
                 trace.records[trace.find("video on=1") + 1].time, std::chrono::milliseconds(123));
    EXPECT_TRUE(mentions(write_html({{record(trace, "b", "", Spec{})}}, false), {">123 ms</text>"}));
}

TEST(Report, ATreesFaultKeepsItsSubjectAndCure)
{
    Trace trace = Trace::stored("pt1076104a").until_first_light();
    trace.insert(1, {"tree group=devicetree what=probe fatal=1 node=/a/b@1 property=reg cure=6120623B"});
    const Checks checks = trace.checks();
    const Check* fault = find_check(checks, "devicetree.probe");
    ASSERT_NE(fault, nullptr);
    EXPECT_EQ(fault->subject, Subject({"/a/b@1", "reg"}));
    EXPECT_EQ(fault->cure, "a b;");
}

TEST(Report, LeavesNoPictureOfAnEarlierRun)
{
    const TempDir dir;
    const std::string stale = dir.write("first-light.difference.png", "old"),
                      mine = dir.write("photo.png", "mine");
    record(Trace::stored("pv035hv-spi4"), "b", dir.path());
    EXPECT_FALSE(path_exists(stale));
    EXPECT_TRUE(path_exists(mine));
}

TEST(Report, AnIncompleteTraceIsExit2)
{
    EXPECT_EQ(run_exit_code({{record(Trace::stored("pv035hv-spi4").drop("end"), "b", "")}}, false), 2);
}

TEST(Report, SaysWhereItsEvidenceIsCut)
{
    BoardResult board = record(Trace::stored("pv035hv-spi4"), "b", "");
    EXPECT_EQ(write_html({{board}}, false).find("trace.vcd"), std::string::npos);

    Evidence& evidence = board.judgement.evidence;
    evidence.commands.resize(Evidence::max_commands, evidence.commands.back());
    Edge last = evidence.edges.back();
    last.time = std::chrono::seconds(70);
    evidence.edges.resize(Evidence::max_edges, last);
    evidence.intervals.push_back(
        {id_of("sequence.late"), std::chrono::seconds(99), std::chrono::seconds(100), true});
    EXPECT_TRUE(mentions(write_html({{board}}, false),
                         {"These are the first 400", "✗ late: 1 s",
                          "Around 100.000 s (not to scale; for the signals from 70.000 s on"}));
}

} // namespace
} // namespace panelkit::test
