#pragma once

#include "panelcheck/judge/identity/identity.hpp"

#include <optional>

// Telling the panel's own EDID, which can vouch for a timing, from one that stands in its place.
namespace panelcheck {

// How `found` differs: "it lacks 1920x1080 at 144.00 Hz (...)".
std::string differences_text(const Edid& found, const Edid& original);

// Takes the output's EDID, and the panel's own if the user gave it (`original` may be null), and
// says how they differ.
void take_edids(const Output& output, const OriginalEdid* original, Identity& identity);

// Where there is an EDID but it cannot vouch for the panel, and that is worth saying: why.
std::optional<Fact> why_no_own_edid(const Identity& identity);

} // namespace panelcheck
