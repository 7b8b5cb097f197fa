#pragma once

#include "panelcheck/judge/waiver.hpp"

#include <string>
#include <vector>

namespace panelcheck {

// A table for a connector whose EDID is absent or does not name the panel.
struct Binding {
    std::string connector;
    std::string model;
    std::string file; // where it was written, for errors
    int line = 0;
};

// What the user asked of a run.
struct Policy {
    std::string panel; // use this table, whatever the EDID says
    std::vector<Binding> bindings;
    std::vector<std::string> connectors; // check these alone
    bool all = false;
    std::vector<std::string> expected_models;
    bool strict = false;
    std::vector<Waiver> waivers;
    Date today;
};

} // namespace panelcheck
