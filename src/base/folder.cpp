#include "panelcheck/base/folder.hpp"

#include <dirent.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <string_view>

namespace panelcheck {

FolderListing list_folder(const std::string& folder) {
    FolderListing listing;
    const Folder stream(opendir(folder.c_str()));
    while (stream) {
        errno = 0; // readdir gives null both at the end and on a failure
        const dirent* const entry = readdir(stream.get());
        if (entry == nullptr) {
            break;
        }
        if (const std::string_view name = entry->d_name; name != "." && name != "..") {
            listing.names.emplace_back(name);
        }
    }
    listing.error = errno;
    return listing;
}

std::string read_link(const std::string& path) {
    std::array<char, PATH_MAX> target;
    const ssize_t length = readlink(path.c_str(), target.data(), target.size());
    return length > 0 ? std::string(target.data(), static_cast<std::size_t>(length)) : "";
}

bool may_exist(const std::string& path) {
    return access(path.c_str(), F_OK) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

std::string path_in(const std::string& folder, const std::string& name) {
    if (folder.empty() || name.starts_with('/')) {
        return name;
    }
    return folder + (folder.ends_with('/') ? "" : "/") + name;
}

std::string folder_of(const std::string& path) {
    return path.substr(0, path.rfind('/') + 1);
}

} // namespace panelcheck
