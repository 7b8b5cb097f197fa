#pragma once

#include "panelcheck/source/kernel_messages.hpp"

namespace panelcheck {

struct BootLog {
    KernelMessages messages;
    LogExtent extent = LogExtent::unread;
    std::string gap; // why it is not whole
};

// What the kernel has logged since this boot, without its debug lines: from the journal, or where
// that shows nothing, from the kernel's own buffer. Nothing is thrown.
BootLog read_boot_log();

} // namespace panelcheck
