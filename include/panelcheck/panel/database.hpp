#pragma once

#include "panelcheck/edid/edid.hpp"
#include "panelcheck/panel/panel.hpp"

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace panelcheck {

// What an EDID says about which panel this is.
struct Identification {
    const Panel* panel = nullptr;
    const EdidMatch* match = nullptr;
    std::vector<const Panel*> candidates; // without a match: the panels that share the id
};

class PanelDatabase {
public:
    // Replaces an earlier panel of the same model.
    void add(Panel panel);

    // Letter case and spaces do not count. Null for an unknown model.
    [[nodiscard]] const Panel* find(std::string_view model) const;
    // Throws InputError, with the nearest names, for an unknown model.
    [[nodiscard]] const Panel& require(std::string_view model) const;
    // Where two panels claim the EDID, the one added last wins.
    [[nodiscard]] Identification identify(const Edid& edid) const;
    // In order of model.
    [[nodiscard]] std::vector<const Panel*> all() const;

private:
    std::map<std::string, Panel> by_folded_model_;
    std::unordered_map<std::string, std::vector<std::string>> folded_models_by_id_;
};

} // namespace panelcheck
