#pragma once

#include "panelcheck/judge/verdict.hpp"
#include "panelcheck/panel/database.hpp"

#include <string>
#include <vector>

namespace panelcheck {

// The panels that --expect names: each a model, or else an EDID's id or one of its texts.
class Expectation {
public:
    Expectation(const PanelDatabase& panels, const std::vector<std::string>& names);

    [[nodiscard]] bool empty() const { return names_.empty(); }
    // Adds a failure to the report of any other panel.
    void check(OutputReport& report, const Identification& identity) const;
    [[nodiscard]] Finding failure(const std::string& instead) const;

private:
    const PanelDatabase& panels_;
    std::vector<std::string> names_;
};

} // namespace panelcheck
