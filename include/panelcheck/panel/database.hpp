#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/edid/edid.hpp"
#include "panelcheck/panel/panel.hpp"

#include <map>
#include <optional>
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
    // The same, for a file that is read only once its model or one of its EDID ids is asked for.
    void add_unread(std::string file, std::string_view model, const std::vector<std::string>& ids);
    // The faults of such files, so far. A broken one counts as absent.
    [[nodiscard]] const std::vector<Problem>& late_problems() const { return late_problems_; }

    // Letter case and spaces do not count. Null for an unknown model.
    [[nodiscard]] const Panel* find(std::string_view model) const;
    // Throws InputError, with the nearest names, for an unknown model.
    [[nodiscard]] const Panel& require(std::string_view model) const;
    [[nodiscard]] std::vector<std::string> nearest_models(std::string_view name) const;
    // Where two panels claim the EDID, the one added last wins.
    [[nodiscard]] Identification identify(const Edid& edid) const;
    // In order of model.
    [[nodiscard]] std::vector<const Panel*> all() const;

private:
    struct Entry {
        std::vector<std::string> ids;
        mutable std::string unread_file;
        mutable std::optional<Panel> panel;
    };

    void put(std::string_view model, Entry entry);
    const Panel* panel_of(const Entry& entry) const;

    mutable std::vector<Problem> late_problems_;
    std::map<std::string, Entry> by_folded_model_;
    std::unordered_map<std::string, std::vector<std::string>> folded_models_by_id_;
};

} // namespace panelcheck
