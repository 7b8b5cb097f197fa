#pragma once

#include "panelcheck/base/overwrite_guard.hpp"

// What --output may not replace: the TOML files that users write, an EDID in any notation, and
// trees, images and all else that is binary.
namespace panelcheck {

KeepRule kept_from_capture(const std::string& path, bool has_outputs);
// A capture too. It may be all that is left of a fault, and its name looks like a report's.
KeepRule kept_from_report(const std::string& path);

} // namespace panelcheck
