#pragma once

#include "panelcheck/snapshot/snapshot.hpp"

#include <functional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck::image {

struct Place {
    std::string file; // inside the image
    int line = 0;     // 0 in a binary file

    // "/etc/default/grub:6"
    [[nodiscard]] std::string text() const;
};

struct TextFile {
    std::string path; // inside the image
    std::string text; // decoded, with LF line ends
};

// Calls `use` for each file that `pattern` names in an include line of `from`. Through it the
// parsers follow includes without touching a file system.
using Includer = std::function<void(const std::string& pattern, const TextFile& from,
                                    const std::function<void(const TextFile&)>& use)>;

// The image as a whole is past a limit, which ends the search.
class LimitReached : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// What the search has found. What is said twice is kept once.
class Evidence {
public:
    void force(const Timing& timing, std::string_view basis, const Place& place,
               const std::string& detail);
    // A modeline that cannot be read becomes a problem.
    void force_modeline(std::string_view figures, const Place& place, const std::string& detail);

    void remark(Finding finding);
    void remark(std::string_view id, Status status, const Place& place, const std::string& message);
    // A setting that may bear on the panel, but whose effect cannot be told from the image.
    void not_judged(const Place& place, const std::string& message);
    // A setting for the panel that its reader will not take as it was meant.
    void invalid(const Place& place, const std::string& message);
    void problem(const Problem& problem);

    std::vector<GivenMode> given;
    std::vector<Finding> findings;
    std::vector<Problem> problems;

private:
    bool is_new(std::string key);

    std::set<std::string> seen_;
};

// Text from a file, cut to a length that a message can hold.
std::string excerpt(std::string_view text);

} // namespace panelcheck::image
