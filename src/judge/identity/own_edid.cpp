#include "judge/identity/own_edid.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

constexpr const char* how_to_give_one =
    "give the panel's own EDID with --edid, or with `edid` under [[bind]] in the settings";

void add_timings_absent_from(const Edid& other, const Edid& edid, const char* verb,
                             std::vector<std::string>& differences) {
    for (const Timing& timing : edid.timings) {
        if (std::ranges::count(other.timings, timing) == 0) {
            differences.push_back(
                fmt::format("it {} {} ({})", verb, size_and_rate(timing), modeline_text(timing)));
        }
    }
}

std::string range_text(const std::optional<RangeLimits>& limits) {
    if (!limits) {
        return "none";
    }
    return fmt::format("{} to {} Hz", limits->min_refresh_hz, limits->max_refresh_hz) +
           (limits->max_clock_khz > 0 ? fmt::format(" and {} MHz", limits->max_clock_khz / 1000)
                                      : "");
}

} // namespace

std::string differences_text(const Edid& found, const Edid& original) {
    std::vector<std::string> differences;
    const auto compare = [&](const char* what, const std::string& now, const std::string& before) {
        if (now != before) {
            differences.push_back(fmt::format("{} {}, not {}", what, now, before));
        }
    };
    const auto texts = [](const Edid& edid) { return '"' + join(distinct_texts(edid), " ") + '"'; };
    compare("its id is", found.id, original.id);
    compare("its text is", texts(found), texts(original));
    add_timings_absent_from(original, found, "adds", differences);
    add_timings_absent_from(found, original, "lacks", differences);
    if (!found.timings.empty() && !original.timings.empty()) {
        compare("its first timing is", size_and_rate(found.timings.front()),
                size_and_rate(original.timings.front()));
    }
    compare("its limits are", range_text(found.limits), range_text(original.limits));
    return differences.empty() ? "only in bytes that hold no timing, limit or name"
                               : join(differences, "; ");
}

void take_edids(const Output& output, const OriginalEdid* original, Identity& identity) {
    identity.original = original != nullptr ? original->content : StoredEdid{};
    identity.found = output.edid.empty() ? identity.original : output.edid;
    const Edid* const found = identity.found.parsed();
    const Edid* const given = identity.original.parsed();
    const std::string& override_file = output.connector ? output.connector->edid_firmware : "";
    identity.is_override = found != nullptr && (is_generated(*found) || !override_file.empty());
    identity.is_altered = original != nullptr && found != nullptr && given != nullptr &&
                          mask_serial_numbers(identity.found.bytes()) !=
                              mask_serial_numbers(identity.original.bytes());
    if (identity.is_altered) {
        identity.facts.push_back(
            {"edid-differs", fmt::format("the EDID differs from the panel's own in {}: {}",
                                         original->file, differences_text(*found, *given))});
    }
    if (!override_file.empty()) {
        const std::string consequence = given != nullptr
                                            ? "; the panel's own is the one in " + original->file
                                            : fmt::format(", so the identity comes from that file, "
                                                          "which cannot vouch for the panel; {}",
                                                          how_to_give_one);
        identity.facts.push_back(
            {"edid-override", "drm.edid_firmware replaces the panel's EDID with the file " +
                                  override_file + consequence});
    }
}

std::optional<Fact> why_no_own_edid(const Identity& identity) {
    if (identity.found.parsed() == nullptr || !identity.genuine().empty()) {
        return std::nullopt;
    }
    if (const Edid& unfit = *identity.naming_edid(); is_generated(unfit)) {
        return Fact{
            "no-witness",
            fmt::format("the EDID {} was made by a generator, so it cannot vouch for the panel; {}",
                        unfit.id, how_to_give_one)};
    }
    if (identity.table != nullptr) {
        return std::nullopt;
    }
    return Fact{"no-witness",
                "there is no table, and an override cannot be judged against itself; use --edid"};
}

} // namespace panelcheck
