// SPDX-License-Identifier: MIT
#include "report/host_table.h"

#include <algorithm>

namespace panelkit
{

std::string write_host_table(const RunResult& run, bool strict)
{
    const auto on_another_host = [&](const BoardResult& result) { return result.host != run.boards[0].host; };
    if (std::none_of(run.boards.begin(), run.boards.end(), on_another_host))
        return {};

    std::vector<Strings> rows = {{"board", "host", "verdict", "broken"}};
    for (const BoardResult& result : run.boards) {
        constexpr size_t max_ids = 4;
        Strings ids;
        for (const Status status : {Status::Fail, Status::Warn})
            for (const Check& check : result.judgement.checks)
                if (check.status == status)
                    ids.emplace_back(check.id.text());
        if (const size_t count = ids.size(); count > max_ids) {
            ids.resize(max_ids);
            ids.push_back(fmt::format("and {} more", count - max_ids));
        }
        rows.push_back({printable(result.name.substr(0, result.name.rfind('@'))),
                        result.host.empty() ? "generic" : printable(result.host),
                        std::string(to_string(verdict_of(result.judgement.checks, strict))),
                        printable(join(ids))});
    }
    return "\n" + format_columns(rows) + "\n";
}

} // namespace panelkit
