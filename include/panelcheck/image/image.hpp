#pragma once

#include "panelcheck/image/evidence.hpp"
#include "panelcheck/image/storage/medium.hpp"
#include "panelcheck/image/target.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

#include <string>

namespace panelcheck::image {

// Finds all that forces a timing on the panel in a system's folder or file. The snapshot has one
// output, named `root`, without an EDID. Throws InputError where `root` cannot be opened at all.
Snapshot read_image(const std::string& root, const Target& target, Progress progress = {});

// The same, for what is open already. Every fault goes into the evidence.
void search_medium(const Medium& medium, const Target& target, Workspace& workspace,
                   Evidence& evidence);

} // namespace panelcheck::image
