#pragma once

#include "panelcheck/image/storage/node.hpp"
#include "panelcheck/image/storage/workspace.hpp"

namespace panelcheck::image {

// A partition, or all of a file that has no table.
struct Partition {
    int number = 0;               // 0 without a table
    std::string type;             // libblkid's name for its file system; empty for none
    std::vector<std::string> ids; // as fstab has them, in lower case: "label=boot"
    NodePtr node;                 // its top folder; its bytes where it has no file system
    std::string why_unread;       // with no node: the cause, and what to do
    bool is_damaged = false;
};

// Empty where the file holds neither a table nor a file system. Swap and the like are left out.
// Throws StorageError where the table is damaged or the file is cut short.
std::vector<Partition> read_partitions(const Extent& disk, Workspace& workspace);

} // namespace panelcheck::image
