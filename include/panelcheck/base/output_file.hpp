#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/overwrite_guard.hpp"

#include <sys/types.h>

#include <string>
#include <string_view>

namespace panelcheck {

// Buffered output to standard output, or to a file that appears whole or not at all.
// Any failure to write, a full disk included, throws InputError.
class OutputFile {
public:
    // Standard output.
    OutputFile() = default;
    // An empty path or "-" is standard output too. `rule` says what it may replace.
    OutputFile(const std::string& path, KeepRule rule);

    void write(std::string_view text);
    void flush();
    // Puts the file in its place. Without this call, what stood there stays.
    void commit();
    [[nodiscard]] bool is_terminal() const;

private:
    [[noreturn]] void fail(int error) const;
    [[nodiscard]] int fd() const;
    void write_all(int to_fd, std::string_view bytes) const;

    std::string name_ = "standard output";
    KeepRule rule_;
    std::string final_path_; // empty where it is written in place
    mode_t mode_ = 0;
    UniqueFd file_; // with a final path, a file with no name, which nothing can leave behind
    std::string buffer_;
};

} // namespace panelcheck
