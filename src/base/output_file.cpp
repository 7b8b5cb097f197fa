#include "panelcheck/base/file.hpp"
#include "panelcheck/base/problem.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

namespace panelcheck {
namespace {

constexpr std::size_t buffer_bytes = 65536;

mode_t mode_for_new_file() {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666U & ~mask;
}

} // namespace

OutputFile::OutputFile(std::string path) : name_(std::move(path)) {
    if (name_.empty() || name_ == "-" || name_ == "/dev/stdout") {
        name_ = "standard output";
        return;
    }
    struct stat status = {};
    const bool exists = stat(name_.c_str(), &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        // A rename would replace the device or the pipe itself.
        file_ = UniqueFd(open(name_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
        if (!file_) {
            fail(errno);
        }
        return;
    }
    std::error_code unresolved;
    const std::string link_target = std::filesystem::canonical(name_, unresolved).string();
    final_path_ = unresolved ? name_ : link_target;
    // The ending differs, so that readers of *.prom or *.xml never see half a file.
    std::string temporary_path = final_path_ + ".XXXXXX";
    file_ = UniqueFd(mkostemp(temporary_path.data(), O_CLOEXEC));
    if (!file_) {
        fail(errno);
    }
    temporary_path_ = std::move(temporary_path);
    // File systems without modes, such as FAT, refuse this and are still fit for a report.
    fchmod(file_.get(), exists ? status.st_mode & 0777U : mode_for_new_file());
}

OutputFile::~OutputFile() {
    if (!temporary_path_.empty()) {
        unlink(temporary_path_.c_str());
    }
}

void OutputFile::write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= buffer_bytes) {
        flush();
    }
}

void OutputFile::flush() {
    std::string_view left = buffer_;
    while (!left.empty()) {
        const ssize_t count = ::write(fd(), left.data(), left.size());
        if (count >= 0) {
            left.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
    buffer_.clear();
}

void OutputFile::commit() {
    flush();
    if (temporary_path_.empty()) {
        return;
    }
    if (fsync(fd()) != 0 || rename(temporary_path_.c_str(), final_path_.c_str()) != 0) {
        fail(errno);
    }
    temporary_path_.clear();
}

bool OutputFile::is_terminal() const {
    return isatty(fd()) == 1;
}

void OutputFile::fail(int error) const {
    throw InputError({name_, 0, "cannot write: " + errno_text(error)});
}

int OutputFile::fd() const {
    return file_ ? file_.get() : STDOUT_FILENO;
}

} // namespace panelcheck
