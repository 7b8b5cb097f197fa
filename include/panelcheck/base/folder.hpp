#pragma once

#include <dirent.h>

#include <memory>
#include <string>
#include <vector>

namespace panelcheck {

struct CloseFolder {
    void operator()(DIR* folder) const { closedir(folder); }
};

// Owns an open folder.
using Folder = std::unique_ptr<DIR, CloseFolder>;

// Every start of the program uses these, so they call POSIX directly: std::filesystem splits and
// rejoins each path that it is given.

struct FolderListing {
    std::vector<std::string> names; // in no order, and without "." and ".."
    int error = 0;                  // the errno that cut the list short
};
FolderListing list_folder(const std::string& folder);

// Empty where `path` is not a symbolic link.
std::string read_link(const std::string& path);
// False only where nothing is there. What cannot be reached may exist, and its reader says why not.
bool may_exist(const std::string& path);

// `name` as seen from `folder`. An absolute name, or an empty folder, leaves it as it is.
std::string path_in(const std::string& folder, const std::string& name);
// With its last slash. Empty for a bare name.
std::string folder_of(const std::string& path);

} // namespace panelcheck
