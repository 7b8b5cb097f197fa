#include "panelcheck/judge/expectation.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {

Expectation::Expectation(const PanelDatabase& panels, const std::vector<std::string>& names)
    : panels_(panels) {
    for (const std::string& name : names) {
        const Panel* const panel = panels.find(name);
        names_.push_back(panel != nullptr ? panel->model : name);
    }
}

void Expectation::check(OutputReport& report, const Identification& identity) const {
    // The user's file says what the panel is only where an override hides that.
    const auto& edid = report.is_override && report.original ? report.original : report.edid;
    const bool is_by_tree = identity.match != nullptr && identity.match->id.empty();
    const Panel* found = is_by_tree ? identity.panel
                         : edid     ? panels_.identify(*edid).panel
                                    : nullptr;
    // A named table says what a panel is only where its EDID could not.
    if (found == nullptr && report.panel != nullptr &&
        (!edid || std::ranges::all_of(report.panel->matches,
                                      [](const Match& match) { return match.id.empty(); }))) {
        found = report.panel;
    }
    const auto is_met = [&](const std::string& name) {
        if (const Panel* const panel = panels_.find(name)) {
            return panel == found;
        }
        const auto is_name = [&](const std::string& text) {
            return fold_name(text) == fold_name(name);
        };
        return edid && (is_name(edid->id) || std::ranges::any_of(edid->text, is_name));
    };
    if (std::ranges::none_of(names_, is_met)) {
        report.findings.push_back(failure(found != nullptr ? "this is " + found->model
                                          : edid ? fmt::format("the EDID is {} \"{}\"", edid->id,
                                                               join(distinct_texts(*edid), " "))
                                                 : "no EDID names this panel"));
    }
}

Finding Expectation::failure(const std::string& instead) const {
    std::string message = fmt::format("expected {}, but {}", join(names_, " or "), instead);
    for (const std::string& name : names_) {
        if (const auto nearest = panels_.find(name) == nullptr ? panels_.nearest_models(name)
                                                               : std::vector<std::string>{};
            !nearest.empty()) {
            message += fmt::format("; no panel file is named \"{}\": did you mean {}?", name,
                                   join(nearest, " or "));
        }
    }
    return {"unexpected-panel", Status::fail, std::move(message)};
}

} // namespace panelcheck
