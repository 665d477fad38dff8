// SPDX-License-Identifier: MIT
#include "harness/checks.h"

#include "check/writers.h"
#include "util/error.h"

namespace panelkit::test
{

testing::AssertionResult mentions(std::string_view text, const Strings& parts)
{
    for (const std::string& part : parts)
        if (text.find(part) == std::string_view::npos)
            return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
    return testing::AssertionSuccess();
}

testing::AssertionResult has(const Checks& checks, std::string_view id, Status status, const Strings& parts)
{
    for (const Check& check : checks)
        if (check.id.text() == id && check.status == status && mentions(describe(check), parts))
            return testing::AssertionSuccess();
    return testing::AssertionFailure() << "no such check among:\n" << write_text(checks, {});
}

std::string ids_with(const Checks& checks, Status status)
{
    Strings ids;
    for (const Check& check : checks)
        if (check.status == status)
            ids.emplace_back(check.id.text());
    return join(ids, " ");
}

testing::AssertionResult refuses(const std::function<void()>& action, const Strings& parts)
{
    try {
        action();
    } catch (const Error& error) {
        return mentions(error.what(), parts);
    }
    return testing::AssertionFailure() << "nothing was thrown";
}

} // namespace panelkit::test
