#pragma once

#include "panelcheck/source/image/boot/boot_files.hpp"
#include "panelcheck/source/image/storage/files.hpp"
#include "panelcheck/source/image/target.hpp"

#include <vector>

namespace panelcheck::image {

// Adds the panel timings of the device trees that the boot entries name. Where they name none, it
// searches for trees, and leaves out those that seem to be for other boards.
void apply_device_trees(const std::vector<BootEntry>& entries, const Target& target, Files& files,
                        Evidence& evidence);

} // namespace panelcheck::image
