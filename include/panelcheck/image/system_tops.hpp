#pragma once

#include "panelcheck/image/evidence.hpp"
#include "panelcheck/image/storage/medium.hpp"

namespace panelcheck::image {

// Where a system's top is, and what it is called in a report.
struct Top {
    const Partition* partition;
    NodePtr node;
    std::string shown_folder;
    std::vector<std::pair<std::string, NodePtr>> mounts; // those that ostree makes
};

// Empty for a disk on which no partition holds a system.
std::vector<Top> find_tops(const Medium& medium, Workspace& workspace, Evidence& evidence);

// Where a report puts a partition that has no other place.
std::string folder_for(const Partition& partition);

// Whether its file system could be opened.
bool is_folder(const Partition& partition);

} // namespace panelcheck::image
