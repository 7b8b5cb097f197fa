#pragma once

#include "panelcheck/snapshot/snapshot.hpp"
#include "read/listing/pasted_text.hpp"

// What a text says of the panel besides its modes and its EDID.
namespace panelcheck {

struct LogFacts {
    std::vector<PowerSetting> delays;
    std::vector<std::pair<unsigned, int>> products; // each code as an EDID has it, and its line

    static LogFacts in(const PastedText& text, const std::string& file);

    // `given_edid` is the one that the user gave; it may be null.
    void add_to(Output& panel, const Edid* given_edid) const;
};

} // namespace panelcheck
