#pragma once

#include "image/storage/files.hpp"
#include "panelcheck/image/storage/disk.hpp"

namespace panelcheck::image {

// One root file system, with the partitions that belong to it in their places.
struct System {
    Files& files;
    std::vector<std::string> boot_directories; // where a boot partition is, or may be
    std::vector<std::string> data_directories; // other partitions that fstab does not place
    bool is_root_seen = true;                  // else there are only boot files
    bool is_lone_file = false;
    bool may_be_a_part = false;         // another part is missing, or may be laid over it
    std::set<std::string> opened_files; // real paths, whose insides are searched in their stead
    std::vector<InitramfsFile> initramfs_files;
    int initramfs_depth = 0;     // 1 for a system in an initramfs
    bool has_own_modules = true; // else its modprobe.d is judged with the root that follows it
};

} // namespace panelcheck::image
