// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>

namespace panelkit
{

/// What can no longer be vouched for once a check is broken.
enum class Doubt {
    Nothing,
    Picture, ///< that the glass shows what was sent, so a matching picture is a skip
    Run,     ///< that the run got to its end, so no waiver covers the check
};

/// What is wrong in a finding that other faults bring about. As a set, what a check's failure brings about.
enum Symptom : unsigned { Dark = 1, Garbled = 2, Turned = 4, Stopped = 8 };

/// One entry of checks.def.
struct CheckKind {
    std::string_view id; ///< a family's ends in '*'
    std::string_view meaning, cure;
    /// The signals, separated by spaces, that a recording must have. Without those of `to_judge` the check is
    /// a skip. Without those of `to_pass` it can still fail by what was seen.
    std::string_view to_judge, to_pass;
    Doubt doubt = Doubt::Nothing;
    bool doubt_on_warning = false;
    unsigned causes = 0;      ///< symptoms
    std::string_view follows; ///< the check that, when it is off in the same direction, makes this one so
};

/// In the order in which a run reports the groups.
std::span<const CheckKind> check_kinds();

/// What a signal of `to_judge` or of a recording is, in words that follow "does not show".
std::string_view describe_signal(std::string_view signal);

/// The id of a declared check, as group.name.
class CheckId
{
public:
    /// An id that checks.def lacks does not compile.
    consteval CheckId(const char* id) : text_(id)
    {
        constexpr std::string_view declared[] = {
#define CHECK(id, ...) id,
#include "check/checks.def"
        };
        while (declared[index_] != text_)
            if (++index_ == std::size(declared))
                this_id_is_not_declared_in_checks_def();
    }

    /// The member of this family: "supply.*" with "vcc".
    CheckId with(std::string_view name) const;

    std::string_view text() const
    {
        return text_;
    }
    std::string_view group() const
    {
        return text_.substr(0, text_.find('.'));
    }
    std::string_view name() const
    {
        return text_.substr(text_.find('.') + 1);
    }
    const CheckKind& kind() const
    {
        return check_kinds()[index_];
    }
    /// Whether it is a member of the family that has no entry of its own.
    bool is_of(CheckId family) const
    {
        return index_ == family.index_;
    }

    friend bool operator==(CheckId a, CheckId b)
    {
        return a.text_ == b.text_;
    }
    friend bool operator<(CheckId a, CheckId b)
    {
        return a.text_ < b.text_;
    }

private:
    CheckId(std::string_view text, size_t index) : text_(text), index_(index) {}
    static void this_id_is_not_declared_in_checks_def();
    friend std::optional<CheckId> find_check_id(std::string_view text);

    std::string_view text_;
    size_t index_ = 0;
};

/// For an id that comes from a file or a user. It may be a member of a family.
std::optional<CheckId> find_check_id(std::string_view text);

} // namespace panelkit
