// SPDX-License-Identifier: MIT
#include "harness/files.h"
#include "harness/traces.h"
#include "trace/parser.h"
#include "trace/payload.h"
#include "trace/place.h"
#include "trace/writer.h"

#include <filesystem>

namespace panelkit::test
{
namespace
{

std::vector<Record> parse_in_pieces(std::string_view text, size_t piece)
{
    std::vector<Record> records;
    TraceParser parser("t.txt", [&](const Record& record) { records.push_back(record); });
    for (size_t i = 0; i < text.size(); i += piece)
        parser.feed(text.substr(i, piece));
    parser.finish();
    return records;
}

std::string utf16(std::string_view ascii, bool big_endian)
{
    std::string bytes;
    for (const char c : ascii)
        bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

TEST(TraceParser, ReadsWhatWindowsSaves)
{
    const std::string text = "panelkit-trace 1\r\n5 pin name=dc data=0a\r\n6 spi-end\r\n";
    for (const std::string& bytes :
         {"\xff\xfe" + utf16(text, false), "\xfe\xff" + utf16(text, true), utf16(text, false),
          utf16(text, true), replace_all(text, "\n", ""), replace_all(text, "\r", "\r\r"),
          "\r\n# a note\r\n" + text, replace_all(text, " data=0a\r\n", " raw=1\r\n\n")}) {
        for (const size_t piece : {1, 3, 1000}) {
            const auto records = parse_in_pieces(bytes, piece);
            ASSERT_EQ(records.size(), 2U) << printable(bytes);
            EXPECT_EQ(to_line(records[0]) + to_line(records[1]), "5 pin name=dc data=0A\n6 spi-end\n");
        }
    }
}

TEST(TraceParser, ReadsTheSameHoweverTheBytesArrive)
{
    const std::string text = "panelkit-trace 1\n5 spi hz=7 raw=4\na\nb\n9 pin name=dc data=0aFF\n";
    for (const size_t piece : {1, 2, 7, 1000}) {
        const auto records = parse_in_pieces(text, piece);
        ASSERT_EQ(records.size(), 2U);
        EXPECT_EQ(records[0].payload, "a\nb\n");
        EXPECT_EQ(records[0].number("hz"), 7);
        EXPECT_EQ(records[1].time.count(), 9);
        EXPECT_EQ(records[1].payload, "\x0a\xff");
    }
}

TEST(TraceParser, ReadsWhatAnEditorSaves)
{
    const auto records = parse_in_pieces(
        "\xef\xbb\xbfpanelkit-trace 1\r\n\r\n# a note\r\n  5\tpin   name=dc \r\n6 spi-end", 3);
    ASSERT_EQ(records.size(), 2U);
    EXPECT_EQ(records[0].text("name"), "dc");
    EXPECT_EQ(records[1].kind, "spi-end");
}

TEST(TraceParser, NamesTheLineAndTheCause)
{
    const std::string head = "panelkit-trace 1\n";
    const std::pair<std::string, Strings> cases[] = {
        {"", {"t.txt:1", "not a trace"}},
        {std::string(1000, 'x'), {"not a trace"}},
        {"\xff\xfep", {"not a trace"}},
        {utf16(head + "5 a", false) + "x", {"t.txt:2", "broken UTF-16"}},
        {utf16(head + "5 spi raw=1\na", false), {"t.txt:2", "raw=", "UTF-16"}},
        {"panelkit-trace 1\r\n5 spi raw=4\r\na\r\nb\r\n", {"raw=", "line endings"}},
        {"panelkit-trace 1\r5 spi raw=2\ra\r", {"raw=", "line endings"}},
        {"\r\npanelkit-trace 1\r\n\r\n5\r\n", {"t.txt:4", "no kind"}},
        {"panelkit-trace 2\n", {"format 1", "'2'"}},
        {head + "soon pin\n", {"t.txt:2", "'soon' is not a time"}},
        {head + "5 a\n4 a\n", {"t.txt:3", "backwards"}},
        {head + "5\n", {"no kind"}},
        {head + "5 pin level\n", {"key=value"}},
        {head + "5 pin a=1 a=2\n", {"twice"}},
        {head + "5 spi data=0\n", {"odd"}},
        {head + "5 spi data=0G\n", {"hexadecimal"}},
        {head + "5 spi data=00 data=00\n", {"two payloads"}},
        {head + "5 spi zdata=0102\n", {"damaged"}},
        {head + "5 spi raw=99999999999\n", {"64 MiB"}},
        {head + "5 spi raw=9\nabc", {"6 bytes short"}},
    };
    for (const auto& item : cases)
        EXPECT_TRUE(refuses([&] { parse_in_pieces(item.first, 64); }, item.second)) << item.first;
}

TEST(TracePlace, SurvivesAnyFileName)
{
    const Place place{Location{"a b,c:1%41/\xc3\xa9\n.c", 7}, {{"d.c", 12}}};
    const std::string line = to_line(Record{.kind = "spi-end"}.set("at", to_field(place)));
    const TraceEvent event = parse_event(parse_in_pieces("panelkit-trace 1\n" + line, 64).at(0));
    EXPECT_EQ(event.place.location, place.location);
    EXPECT_EQ(event.place.callers, place.callers);
    EXPECT_EQ(event.unread, Strings{});
    EXPECT_FALSE(parse_event({.kind = "spi-end"}).place.location);
}

TEST(TracePlace, RefusesWhatIsNoLineOfAFile)
{
    for (const std::string& field : Strings{"", "a.c", ":1", "a.c:0", "a.c:1,", "a.c:99999999999",
                                            std::string(5000, 'a') + ":1", join(Strings(17, "a.c:1"), ",")})
        EXPECT_TRUE(refuses([&] { parse_event(Record{.kind = "spi-end"}.set("at", field)); }, {"at:"}))
            << field;
}

TEST(TraceParser, RefusesABombAndAnOversizedFile)
{
    const std::string bomb = deflate(std::string(max_payload_size + 1, '\0'));
    EXPECT_TRUE(refuses([&] { inflate(bomb); }, {"more than 64 MiB"}));

    const TempDir dir;
    const std::string path = dir.write("big.txt", "panelkit-trace 1\n");
    std::filesystem::resize_file(path, max_trace_size + 1);
    EXPECT_TRUE(refuses([&] { read_trace_file(path, [](const Record&) {}); }, {"at most 4096 MiB"}));
}

TEST(TraceWriter, KeepsEveryPayloadAndCannotBeTrickedIntoMoreFields)
{
    for (const size_t size : {0, 1, 256, 257, 100000}) {
        Record record{.time = GuestTime(3), .kind = "stdout"};
        record.set("name", "two words\nend=1");
        for (size_t i = 0; i < size; i++)
            record.payload += static_cast<char>(i * i >> 3);

        const Record read = parse_records(to_line(record)).at(0);
        EXPECT_EQ(read.payload, record.payload);
        EXPECT_EQ(read.fields, (decltype(read.fields){{"name", "two_words_end=1"}}));
    }
}

TEST(TraceEvent, HasTheRecordsFieldsInTheirUnits)
{
    const auto records = parse_records("7 rail name=vcc on=1 uv=1800000\n8 pin name=dc level=z\n");
    const TraceEvent rail = parse_event(records[0]);
    EXPECT_EQ(rail.time, GuestTime(7));
    EXPECT_EQ(rail.as<event::Pin>(), nullptr);
    EXPECT_DOUBLE_EQ(rail.as<event::Rail>()->voltage->volts, 1.8);
    EXPECT_EQ(parse_event(records[1]).as<event::Pin>()->level, std::nullopt);
}

TEST(TraceEvent, RefusesAMissingFieldOrPutsThatOffUntilItIsNeeded)
{
    const auto records = parse_records("0 rail name=vcc\n0 rial\n0 spi hz=1 bits=8 selected=1\n");
    EXPECT_TRUE(refuses([&] { parse_event(records[0]); }, {"'rail' record needs the field 'on'"}));
    EXPECT_TRUE(refuses([&] { parse_event(records[1]); }, {"unknown kind", "rial"}));
    const TraceEvent spi = parse_event(records[2]);
    EXPECT_TRUE(refuses([&] { *spi.as<event::Spi>()->mode; }, {"'spi' record needs the field 'mode'"}));
}

TEST(StoredTraces, OfFormat1StillOpenAndPass)
{
    for (const std::string& board : Trace::stored_boards()) {
        const Checks checks = Trace::stored(board).checks();
        EXPECT_EQ(verdict_of(checks, true), Verdict::Pass) << board << ": " << ids_with(checks, Status::Fail);
        EXPECT_TRUE(has(checks, "picture.resume", Status::Pass)) << board;
    }
}

} // namespace
} // namespace panelkit::test
