#pragma once

#include "image/boot/system.hpp"
#include "image/device_tree/boards.hpp"

namespace panelcheck::image {

struct SystemFinds {
    Account account;
    TreePanels panels;
    std::size_t text_count = 0;                         // with those of each initramfs
    std::vector<std::pair<std::string, Account>> inner; // of each initramfs, by its path
};

// Lists what one system holds, and has each reader say what it can of that.
SystemFinds search_system(const System& system, const Target& target);

// Only as far as the device trees, and so with no need to know the panel.
TreePanels panels_of_system(const System& system, const Target& target);

} // namespace panelcheck::image
