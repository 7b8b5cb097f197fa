#pragma once

#include "panelcheck/snapshot/symptoms.hpp"

namespace panelcheck {

struct WeighedError {
    LoggedError logged;
    std::string name; // "an underrun"
    bool is_harmless = false;
};

struct SetWorkaround {
    std::string option; // "amdgpu.dcdebugmask=0x10"
    std::string effect; // "switches off self-refresh", or why it has none
    bool has_effect = true;
};

struct NextStep {
    std::string message;
    std::vector<std::string> options; // to put on the kernel's command line, if that is the step
    std::string against;              // the kind of error that led to it, if one did
};

// What the judge makes of an output's symptoms.
struct Diagnosis {
    Symptoms symptoms;
    std::vector<WeighedError> errors; // the likeliest causes first
    std::vector<SetWorkaround> workarounds;
    NextStep next;
};

} // namespace panelcheck
