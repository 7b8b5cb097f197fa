#include "panelcheck/base/output_file.hpp"

#include "panelcheck/base/problem.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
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

// A file beside another. Signals wait for as long as it has its name.
class TemporaryFile {
public:
    // The ending differs, so that readers of *.prom or *.xml never see half a file.
    explicit TemporaryFile(const std::string& beside) : path_(beside + ".XXXXXX") {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, &earlier_mask_);
        file = UniqueFd(mkostemp(path_.data(), O_CLOEXEC));
        has_name_ = static_cast<bool>(file);
    }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile() {
        if (has_name_) {
            unlink(path_.c_str());
        }
        sigprocmask(SIG_SETMASK, &earlier_mask_, nullptr);
    }

    bool rename_to(const std::string& path) {
        has_name_ = rename(path_.c_str(), path.c_str()) != 0;
        return !has_name_;
    }

    UniqueFd file;

private:
    std::string path_;
    bool has_name_ = false;
    sigset_t earlier_mask_{};
};

} // namespace

OutputFile::OutputFile(const std::string& path, KeepRule rule) : rule_(std::move(rule)) {
    if (path.empty() || path == "-" || path == "/dev/stdout") {
        return;
    }
    name_ = path;
    struct stat status = {};
    const bool exists = stat(name_.c_str(), &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        require_replaceable(name_, rule_);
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
    mode_ = exists ? status.st_mode & 0777U : mode_for_new_file();
    // Not O_TMPFILE, which FAT and NFS lack.
    TemporaryFile temporary(final_path_);
    if (!temporary.file) {
        fail(errno);
    }
    file_ = std::move(temporary.file);
}

void OutputFile::write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= buffer_bytes) {
        flush();
    }
}

void OutputFile::flush() {
    write_all(fd(), buffer_);
    buffer_.clear();
}

void OutputFile::commit() {
    flush();
    if (final_path_.empty()) {
        return;
    }
    // Only now is it known which files the run has read.
    require_replaceable(name_, rule_);
    TemporaryFile whole(final_path_);
    if (!whole.file || lseek(fd(), 0, SEEK_SET) != 0) {
        fail(errno);
    }
    // File systems without modes, such as FAT, refuse this and are still fit for a report.
    fchmod(whole.file.get(), mode_);
    std::array<char, buffer_bytes> chunk;
    while (const ssize_t count = read(fd(), chunk.data(), chunk.size())) {
        if (count < 0) {
            fail(errno);
        }
        write_all(whole.file.get(), {chunk.data(), static_cast<std::size_t>(count)});
    }
    if (fsync(whole.file.get()) != 0 || !whole.rename_to(final_path_)) {
        fail(errno);
    }
    forget_replaced_output();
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

void OutputFile::write_all(int to_fd, std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = ::write(to_fd, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
}

} // namespace panelcheck
