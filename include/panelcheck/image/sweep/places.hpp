#pragma once

#include "panelcheck/image/storage/files.hpp"

#include <string>
#include <vector>

namespace panelcheck::image {

// Those in /etc/passwd, and also /root, /home/* and /etc/skel.
std::vector<std::string> find_homes(Files& files);

// The files and folders where configuration lives, apart from boot partitions.
std::vector<std::string> configuration_places(const std::vector<std::string>& homes, Files& files);

// Whether a file or folder is by its name documentation, a backup, a log, a cache or a secret.
bool sets_nothing(const std::string& path, bool is_folder);

// Whether it is among the kernel's files, or those that change as the system runs.
bool is_barred(const std::string& path);

} // namespace panelcheck::image
