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

// The files that a script or a unit may run or read. `home` stands for ~ and $HOME. A folder
// of settings ends in a slash.
std::vector<std::string> paths_named_in(std::string_view text, const std::string& home);

} // namespace panelcheck::image
