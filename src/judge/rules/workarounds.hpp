#pragma once

#include "panelcheck/judge/result/diagnosis.hpp"

#include <span>

namespace panelcheck {

// Each option that is set and switches something off, and each that was meant to.
std::vector<SetWorkaround> workarounds_set(const Symptoms& symptoms);

struct OptionChange {
    std::vector<std::string> options;  // empty where nothing is left to switch off
    std::vector<std::string> replaced; // those that are set now, and must go
    std::vector<std::string> stopped;  // what the options switch off, of what was asked for
};

// How this driver and kernel switch these things off, keeping all that is set already.
OptionChange options_to_stop(std::span<const std::string> things, const Symptoms& symptoms);

} // namespace panelcheck
