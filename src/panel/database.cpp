#include "panelcheck/panel/database.hpp"

#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck {

void PanelDatabase::add(Panel panel) {
    const std::string folded = fold_name(panel.model);
    if (const Panel* const replaced = find(folded)) {
        for (const EdidMatch& match : replaced->matches) {
            std::erase(folded_models_by_id_[match.id], folded);
        }
    }
    for (const EdidMatch& match : panel.matches) {
        auto& models = folded_models_by_id_[match.id];
        if (models.empty() || models.back() != folded) {
            models.push_back(folded);
        }
    }
    by_folded_model_[folded] = std::move(panel);
}

const Panel* PanelDatabase::find(std::string_view model) const {
    const auto found = by_folded_model_.find(fold_name(model));
    return found != by_folded_model_.end() ? &found->second : nullptr;
}

const Panel& PanelDatabase::require(std::string_view model) const {
    if (const Panel* const panel = find(model)) {
        return *panel;
    }
    std::vector<std::string> models;
    for (const Panel* const panel : all()) {
        models.push_back(panel->model);
    }
    const auto nearest = nearest_names(model, models);
    throw InputError({.cause = "no panel file for \"" + std::string(model) + "\"; " +
                               (nearest.empty() ? "`panelcheck panels list` shows the known models"
                                                : "did you mean " + join(nearest, " or ") + "?")});
}

Identification PanelDatabase::identify(const Edid& edid) const {
    Identification identity;
    const auto sharing_id = folded_models_by_id_.find(edid.id);
    if (sharing_id == folded_models_by_id_.end()) {
        return identity;
    }
    for (const std::string& folded : sharing_id->second) {
        const Panel& panel = by_folded_model_.at(folded);
        const auto match =
            std::find_if(panel.matches.begin(), panel.matches.end(), [&](const EdidMatch& m) {
                return m.id == edid.id &&
                       std::find(edid.text.begin(), edid.text.end(), m.text) != edid.text.end();
            });
        if (match != panel.matches.end()) {
            identity.panel = &panel;
            identity.match = &*match;
        }
        identity.candidates.push_back(&panel);
    }
    if (identity.panel != nullptr) {
        identity.candidates.clear();
    }
    return identity;
}

std::vector<const Panel*> PanelDatabase::all() const {
    std::vector<const Panel*> panels;
    panels.reserve(by_folded_model_.size());
    for (const auto& [folded, panel] : by_folded_model_) {
        panels.push_back(&panel);
    }
    return panels;
}

} // namespace panelcheck
