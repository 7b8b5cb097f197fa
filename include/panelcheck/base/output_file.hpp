#pragma once

#include "panelcheck/base/file.hpp"

#include <sys/types.h>

#include <string>
#include <string_view>

namespace panelcheck {

// From here on, the process notices if it reads the file that it is to write. An OutputFile then
// refuses to write, whichever option or folder led to that input.
void protect_inputs_from(const std::string& output_path);
// For a descriptor that is read without read_all().
void watch_input(int fd);

// Buffered output to standard output, or to a file that appears whole or not at all.
// Any failure to write, a full disk included, throws InputError.
class OutputFile {
public:
    // An empty path or "-" is standard output.
    explicit OutputFile(std::string path);

    void write(std::string_view text);
    void flush();
    // Puts the file in its place. Without this call, what stood there stays.
    void commit();
    [[nodiscard]] bool is_terminal() const;

private:
    [[noreturn]] void fail(int error) const;
    [[nodiscard]] int fd() const;
    void write_all(int to_fd, std::string_view bytes) const;

    std::string name_;
    std::string final_path_; // empty where it is written in place
    mode_t mode_ = 0;
    UniqueFd file_; // with a final path, a file with no name, which nothing can leave behind
    std::string buffer_;
};

} // namespace panelcheck
