#pragma once

#include "panelcheck/snapshot/snapshot.hpp"
#include "panelcheck/source/live/boot_log.hpp"

namespace panelcheck {

struct DiagnosedSystem {
    BootLog log;
    bool is_root = false;
    std::string root; // stands before /sys, /proc, /etc and /lib
};

// Gives each output its symptoms, or the snapshot itself where it has no output. It may wake a GPU
// that lights a panel, so it is for a command that a user typed, and never for the service.
void read_symptoms(Snapshot& snapshot, const DiagnosedSystem& system);

} // namespace panelcheck
