#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <vector>

namespace panelcheck {

// How a panel's present offer differs from those that the service remembers.
struct Changes {
    std::vector<Fact> losses;  // rate-lost and vrr-lost, for as long as they last
    std::vector<Fact> returns; // the losses that this offer has ended, under their ids
    std::vector<Fact> remarks; // edid-changed or panel-replaced, until the next offer or kernel
};

Changes changes_of(const Output& output);

} // namespace panelcheck
