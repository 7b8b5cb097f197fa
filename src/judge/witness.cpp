#include "panelcheck/judge/witness.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/judge/checks.hpp"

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
            differences.push_back(fmt::format("it {} {} ({})", verb, size_and_rate(timing),
                                              modeline_figures(timing)));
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

// Panels above 60 Hz often keep their fast timing in an extension block, which is lost first.
void note_missing_fast_mode(const Edid& edid, OutputReport& report) {
    // Many 60 Hz panels state a stock range that ends at 75 or 76 Hz.
    constexpr double far_ratio = 1.45;
    if (!edid.limits || edid.timings.empty()) {
        return;
    }
    const double fastest_hz = fastest_advertised_hz(edid);
    const double fastest_mhz = span_of(edid.timings, Quantity::clock).max.value_or(0);
    const RangeLimits& limits = *edid.limits;
    const bool has_the_clock =
        limits.max_clock_khz == 0 || limits.max_clock_khz / 1000.0 >= fastest_mhz * far_ratio;
    if (limits.max_refresh_hz >= fastest_hz * far_ratio && has_the_clock) {
        report.add_note(
            "fast-mode-missing",
            fmt::format("the EDID's limits reach {} Hz, but its fastest timing is {:.0f} "
                        "Hz: the block with the fast mode is probably missing, and the "
                        "kernel cannot offer that mode without it",
                        limits.max_refresh_hz, fastest_hz));
    }
}

} // namespace

void take_edids(const Output& output, const OriginalEdid* original, OutputReport& report) {
    report.edid =
        parse_edid(output.edid.empty() && original != nullptr ? original->bytes : output.edid);
    const std::string& override_file = output.connector ? output.connector->edid_firmware : "";
    report.is_override = report.edid && (is_generated(*report.edid) || !override_file.empty());
    if (original != nullptr) {
        report.original = parse_edid(original->bytes);
        if (report.edid && report.original && !output.edid.empty() &&
            mask_serial_numbers(output.edid) != mask_serial_numbers(original->bytes)) {
            report.is_altered = true;
            report.add_note("edid-differs",
                            fmt::format("the EDID differs from the panel's own in {}: {}",
                                        original->file,
                                        differences_text(*report.edid, *report.original)));
        }
    }
    if (!override_file.empty()) {
        const std::string consequence = fmt::format(
            ", so the identity comes from that file, which is no witness for the panel; {}",
            how_to_give_one);
        report.add_note("edid-override",
                        "drm.edid_firmware replaces the panel's EDID with the file " +
                            override_file + (report.original ? "" : consequence));
    }
    if (report.edid) {
        note_missing_fast_mode(*report.edid, report);
    }
}

void explain_missing_witness(const Output& output, OutputReport& report) {
    if (!report.edid || report.witness() != nullptr) {
        return;
    }
    const Edid& unfit = report.original ? *report.original : *report.edid;
    const std::string why =
        is_generated(unfit)
            ? fmt::format(
                  "the EDID {} was made by a generator, so it is no witness for the panel; {}",
                  unfit.id, how_to_give_one)
            : "there is no table, and an override cannot be judged against itself; use --edid";
    if (report.panel != nullptr) {
        if (is_generated(unfit)) {
            report.add_note("no-witness", why);
        }
    } else if (output.connector || !output.given.empty() || output.is_image) {
        report.give_up("no-witness", why);
    } else {
        report.findings.push_back({"no-witness", Status::warn, why});
    }
}

} // namespace panelcheck
