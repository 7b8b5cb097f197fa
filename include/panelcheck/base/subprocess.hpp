#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

// Another program that reads a file for us. The file is its standard input and no shell is
// involved, so a file's name is never taken for an option or a command.
struct Subprocess {
    std::vector<std::string> words;
    std::vector<std::string> environment; // in place of ours, unless it is empty
    int input_fd = -1;
    std::string_view purpose; // "reading a PDF"
    std::string_view package; // Debian's, for the error where it is not installed
};

// Passes on its output, piece by piece. Throws std::runtime_error with the cause where it fails or
// falls silent for a minute. It is killed if `take` throws.
void run_subprocess(Subprocess program, const std::function<void(std::string_view)>& take);

} // namespace panelcheck
