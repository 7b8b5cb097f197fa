#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace panelcheck {

// A machine's snapshot as JSON, with serial numbers masked. panelcheck-capture(5) has the format.
std::string write_capture(const Snapshot& snapshot);

bool looks_like_capture(std::string_view text);

// Nothing where the text is no capture. Throws InputError, naming `name`, for one that cannot be
// read at all; a single broken output adds to the snapshot's problems.
std::optional<Snapshot> parse_capture(std::string_view text, const std::string& name);

} // namespace panelcheck
