#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/subprocess.hpp"

#include <sys/types.h>

#include <string>

namespace panelcheck::image {

// A folder for a program that can only unpack into one. A process of its own removes it, so it is
// gone however this one ends.
class PrivateFolder {
public:
    // Throws LimitReached.
    explicit PrivateFolder(const std::string& parent);
    PrivateFolder(const PrivateFolder&) = delete;
    PrivateFolder& operator=(const PrivateFolder&) = delete;
    ~PrivateFolder();

    [[nodiscard]] const std::string& path() const { return path_; }

    // As run_subprocess, but the kernel lets the program write nowhere else, whatever names and
    // links it is fed. Its changes of owners, modes and times, and its device nodes, come to
    // nothing. Where the kernel cannot promise that, the program is not run.
    void run_inside(const Subprocess& program,
                    const std::function<void(std::string_view)>& take) const;

private:
    std::string path_;
    UniqueFd lifeline_; // the folder is removed once this is closed
    pid_t remover_ = -1;
};

} // namespace panelcheck::image
