#include "panelcheck/report/history_writer.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

bool is_same_heading(const Offer& left, const Offer& right) {
    return left.panel == right.panel && left.connector == right.connector && left.has_gpu_of(right);
}

std::string heading_for(const Offer& offer) {
    std::string panel = offer.panel.empty() ? "a panel with no name" : offer.panel;
    if (const Edid* const edid = offer.edid.parsed()) {
        for (const std::string& text : distinct_texts(*edid)) {
            panel += " \"" + text + "\"";
        }
    }
    return fmt::format("{}: {}, on {}{}", offer.connector, panel, offer.driver,
                       offer.gpu.empty() ? "" : " (device " + offer.gpu + ")");
}

// "1920x1080 at 165 and 60 Hz"
std::vector<std::string> rates_by_size(std::vector<Timing> modes) {
    std::vector<std::string> sizes;
    while (!modes.empty()) {
        const Timing first = modes.front();
        std::vector<std::string> rates;
        for (const Timing& mode : modes) {
            const std::string rate = std::to_string(mode.whole_hz());
            if (mode.same_size(first) && std::ranges::count(rates, rate) == 0) {
                rates.push_back(rate);
            }
        }
        sizes.push_back(fmt::format("{}x{} at {} Hz", first.hactive, first.vactive,
                                    join_as_list(rates, "and")));
        std::erase_if(modes, [&](const Timing& mode) { return mode.same_size(first); });
    }
    return sizes;
}

void write_offer(TextPage& page, const Offer& offer, const Offer* before) {
    page.paragraph(
        "  ", 2,
        fmt::format("{} to {}, under Linux {}{}", offer.since,
                    offer.until.empty() ? "now" : offer.until, offer.first_kernel,
                    offer.last_kernel != offer.first_kernel ? " to " + offer.last_kernel : ""));
    std::vector<std::string> parts = rates_by_size(offer.modes);
    parts.emplace_back(offer.vrr_capable ? "variable refresh" : "no variable refresh");
    const bool is_other = before != nullptr && before->edid != offer.edid;
    parts.push_back(offer.edid.empty()
                        ? "no EDID"
                        : fmt::format("{} EDID of {} bytes", is_other ? "another" : "an",
                                      offer.edid.bytes().size()));
    page.paragraph("    ", 4, join(parts, "; "));
}

} // namespace

void write_history(TextPage& page, const History& history) {
    if (history.empty()) {
        return page.paragraph("", 0,
                              "Nothing is remembered yet. panelcheck.service records a panel once "
                              "it has seen it lit, and with no EDID override.");
    }
    for (auto first = history.begin(); first != history.end(); ++first) {
        const auto is_its = [&](const Offer& offer) { return is_same_heading(offer, *first); };
        if (std::any_of(history.begin(), first, is_its)) {
            continue;
        }
        if (first != history.begin()) {
            page.line();
        }
        page.paragraph("", 0, heading_for(*first));
        const Offer* before = nullptr;
        for (const Offer& offer : history) {
            if (is_its(offer)) {
                write_offer(page, offer, std::exchange(before, &offer));
            }
        }
    }
}

} // namespace panelcheck
