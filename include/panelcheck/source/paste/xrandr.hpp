#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace panelcheck {

// The connected outputs in what `xrandr --verbose` prints, each with its current mode as the
// requested one. Nothing where the text holds no such listing.
std::optional<Snapshot> parse_xrandr(std::string_view text, const std::string& name);

} // namespace panelcheck
