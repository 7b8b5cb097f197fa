#include "panelcheck/panel/database.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/panel/panel_file.hpp"

#include <algorithm>
#include <utility>

namespace panelcheck {

void PanelDatabase::add(Panel panel) {
    Entry entry;
    for (const EdidMatch& match : panel.matches) {
        entry.ids.push_back(match.id);
    }
    const std::string model = panel.model;
    entry.panel = std::move(panel);
    put(model, std::move(entry));
}

void PanelDatabase::add_unread(std::string file, std::string_view model,
                               const std::vector<std::string>& ids) {
    put(model, {ids, std::move(file)});
}

void PanelDatabase::put(std::string_view model, Entry entry) {
    const std::string folded = fold_name(model);
    Entry& place = by_folded_model_[folded];
    for (const std::string& id : place.ids) {
        std::erase(folded_models_by_id_[id], folded);
    }
    for (const std::string& id : entry.ids) {
        auto& models = folded_models_by_id_[id];
        if (models.empty() || models.back() != folded) {
            models.push_back(folded);
        }
    }
    place = std::move(entry);
}

const Panel* PanelDatabase::panel_of(const Entry& entry) const {
    if (!entry.unread_file.empty()) {
        entry.panel = load_panel_file(std::exchange(entry.unread_file, {}), late_problems_);
    }
    return entry.panel ? &*entry.panel : nullptr;
}

const Panel* PanelDatabase::find(std::string_view model) const {
    const auto found = by_folded_model_.find(fold_name(model));
    return found != by_folded_model_.end() ? panel_of(found->second) : nullptr;
}

const Panel& PanelDatabase::require(std::string_view model) const {
    if (const Panel* const panel = find(model)) {
        return *panel;
    }
    if (by_folded_model_.contains(fold_name(model)) && !late_problems_.empty()) {
        throw InputError(late_problems_.back());
    }
    const auto nearest = nearest_models(model);
    throw InputError({.cause = "no panel file for \"" + std::string(model) + "\"; " +
                               (nearest.empty() ? "`panelcheck panels list` shows the known models"
                                                : "did you mean " + join(nearest, " or ") + "?")});
}

std::vector<std::string> PanelDatabase::nearest_models(std::string_view name) const {
    std::vector<std::string> models;
    for (const Panel* const panel : all()) {
        models.push_back(panel->model);
    }
    return nearest_names(name, models);
}

Identification PanelDatabase::identify(const Edid& edid) const {
    Identification identity;
    const auto sharing_id = folded_models_by_id_.find(edid.id);
    if (sharing_id == folded_models_by_id_.end()) {
        return identity;
    }
    for (const std::string& folded : sharing_id->second) {
        const Panel* const candidate = panel_of(by_folded_model_.at(folded));
        if (candidate == nullptr) {
            continue;
        }
        const Panel& panel = *candidate;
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
    for (const auto& [folded, entry] : by_folded_model_) {
        if (const Panel* const panel = panel_of(entry)) {
            panels.push_back(panel);
        }
    }
    return panels;
}

} // namespace panelcheck
