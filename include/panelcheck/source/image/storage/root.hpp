#pragma once

#include "panelcheck/base/file.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace panelcheck::image {

// A folder seen as a root file system. Paths are walked here one name at a time, and the kernel
// never follows a link or "..", so nothing leads out of it on any kernel or in any sandbox.
// A path that leads nowhere is absent. Other faults throw InputError; too much work, LimitReached.
class Root {
public:
    struct Entry {
        std::string real_path; // without links
        bool is_folder = false;
    };

    explicit Root(const std::string& folder);

    std::optional<Entry> find(const std::string& path);
    // Refuses what is not a regular file without opening it. A link to /dev/null is empty.
    std::optional<std::string> read(const std::string& path, std::size_t max_bytes);
    // In byte order; none where the path is not a folder.
    std::vector<std::string> names_in(const std::string& path);

private:
    struct Target;

    std::optional<Target> resolve(const std::string& path);
    void count_step();

    UniqueFd folder_;
    std::size_t steps_ = 0;
};

} // namespace panelcheck::image
