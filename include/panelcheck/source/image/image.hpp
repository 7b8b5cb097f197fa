#pragma once

#include "panelcheck/snapshot/snapshot.hpp"
#include "panelcheck/source/image/target.hpp"

#include <string>
#include <string_view>

namespace panelcheck::image {

// The id of the note for a folder that holds no system, as when a mount has failed.
inline constexpr std::string_view not_a_system = "not-a-system";

// Finds all in a mounted or unpacked system that forces a timing on the panel. The snapshot has
// one output, named `root`, without an EDID. Throws InputError where `root` is no folder.
Snapshot read_image(const std::string& root, const Target& target);

} // namespace panelcheck::image
