// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "guest/scripts.h"
#include "util/error.h"
#include "util/file.h"

#include <ctime>

namespace panelkit
{
namespace
{

struct Options {
    bool clear = false, trim = false, json = false, verbose = false;
};

struct CacheEntry {
    int64_t last_used = 0, bytes = 0;
    bool in_use = false;
    std::string name;
};

std::string size_text(int64_t bytes)
{
    const double mib = static_cast<double>(bytes) / MiB;
    return mib < 1024 ? fmt::format("{:.1f} MiB", mib) : fmt::format("{:.1f} GiB", mib / 1024);
}

std::string time_text(std::time_t time)
{
    char text[32];
    std::tm local{};
    return {text, std::strftime(text, sizeof(text), "%F %R", ::localtime_r(&time, &local))};
}

/// Module builds are many and small, so each kind of them becomes one row.
std::vector<Strings> table_of(const std::vector<CacheEntry>& entries, bool verbose)
{
    std::vector<CacheEntry> rows;
    for (CacheEntry entry : entries) {
        const std::string kind = entry.name.substr(0, entry.name.find('/'));
        if (!verbose && contains({"modules", "work", "lint", "bindings", "test"}, kind))
            entry.name = kind + "/*";
        const auto same = std::find_if(rows.begin(), rows.end(),
                                       [&](const CacheEntry& row) { return row.name == entry.name; });
        if (same != rows.end()) {
            entry.bytes += same->bytes;
            entry.in_use |= same->in_use;
            rows.erase(same);
        }
        rows.push_back(entry);
    }

    std::vector<Strings> table = {{"entry", "size", "last used"}};
    for (const CacheEntry& row : rows)
        table.push_back(
            {printable(row.name), size_text(row.bytes), row.in_use ? "in use" : time_text(row.last_used)});
    return table;
}

int run_cache(const Options& options)
{
    if (options.clear || options.trim)
        run_script("cache-tool.sh", {options.clear ? "clear" : "trim"}, "the cache is as it was");

    const Strings lines = run_script("cache-tool.sh", {"list"}, "cannot read the cache");
    const std::string& folder = lines.at(0);
    const int64_t limit = std::stoll(lines.at(1)) * int64_t{KiB};
    std::vector<CacheEntry> entries;
    int64_t total = 0;
    Json list = Json::array();
    for (size_t i = 2; i < lines.size(); i++) {
        const Strings words = split_words(lines[i]);
        const CacheEntry& entry =
            entries.emplace_back(CacheEntry{std::stoll(words.at(0)), std::stoll(words.at(1)) * int64_t{KiB},
                                            words.at(2) == "1", words.at(3)});
        total += entry.bytes;
        list.push(Json::object()
                      .set("name", entry.name)
                      .set("bytes", entry.bytes)
                      .set("last_used", entry.last_used)
                      .set("in_use", entry.in_use));
    }

    if (options.json)
        print_json(Json::object()
                       .set("folder", folder)
                       .set("bytes", total)
                       .set("limit_bytes", limit)
                       .set("entries", list));
    else
        print(fmt::format("{}{} holds {}, and its limit is {} (PANELKIT_CACHE_LIMIT)\n",
                          entries.empty() ? "" : format_columns(table_of(entries, options.verbose)),
                          printable(folder), size_text(total), size_text(limit)));
    return exit_ok;
}

} // namespace

void add_cache_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("cache", "Show or clear the cache of kernels and modules")
        .flag("--clear", options->clear, "First remove all that no running job uses")
        .flag("--trim", options->trim, "First remove what was used least lately, down to the limit")
        .flag("-v,--verbose", options->verbose, "Give each module build a line of its own")
        .flag("--json", options->json, "Print one JSON object")
        .exclusive({"--clear", "--trim"})
        .examples(
            {"panelsim cache", "panelsim cache --clear", "PANELKIT_CACHE_LIMIT=4G panelsim cache --trim"})
        .action([options] { return run_cache(*options); });
}

} // namespace panelkit
