// SPDX-License-Identifier: MIT
#include "report/run_report.h"

#include "check/writers.h"
#include "report/html.h"
#include "util/error.h"

#include <filesystem>

namespace panelkit
{

Checks all_checks(const BoardResults& results)
{
    Checks checks;
    for (const BoardResult& result : results)
        append(checks, result.judgement.checks);
    return checks;
}

Json run_members(const BoardResults& results, bool strict)
{
    Json boards = Json::array();
    for (const BoardResult& result : results)
        boards.push(to_json(result, strict));
    return Json::object().set("boards", boards);
}

int run_exit_code(const BoardResults& results, bool strict)
{
    for (const BoardResult& result : results)
        if (!result.judgement.complete)
            return exit_could_not_check;
    return exit_code(verdict_of(all_checks(results), strict));
}

void clear_reports(const std::string& folder)
{
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    for (const char* file : {"index.html", "results.json", "junit.xml", "results.tap"})
        if (!error)
            std::filesystem::remove(fmt::format("{}/{}", folder, file), error);
    if (error)
        throw Error("cannot use the folder {}: {}", folder, error.message());
}

void write_reports(const std::string& folder, const BoardResults& results, bool strict)
{
    const Checks checks = all_checks(results);
    write_output(folder + "/results.json", write_json(checks, strict, run_members(results, strict)));
    write_output(folder + "/junit.xml", write_junit(checks, strict, "panelsim"));
    write_output(folder + "/results.tap", write_tap(checks, strict));
    write_output(folder + "/index.html", write_html(results, strict));
}

} // namespace panelkit
