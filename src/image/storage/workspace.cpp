#include "panelcheck/image/storage/workspace.hpp"

#include "panelcheck/base/environment.hpp"
#include "panelcheck/image/evidence.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace panelcheck::image {
namespace {

// /tmp is often in memory.
std::string scratch_folder() {
    const std::string chosen(environment("TMPDIR"));
    return !chosen.empty() ? chosen : access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

[[noreturn]] void fail_to_write(int error) {
    throw StorageError(fmt::format("cannot unpack it in {}: {}; TMPDIR may name another folder",
                                   scratch_folder(), errno_text(error)));
}

} // namespace

Slice Extent::bytes() const {
    const auto read = [*this](std::uint64_t at, std::size_t count) {
        std::string bytes(count, '\0');
        std::size_t done = 0;
        for (ssize_t got = 1; done < count && got > 0; done += static_cast<std::size_t>(got)) {
            got = pread(file->get(), &bytes[done], count - done,
                        static_cast<off_t>(offset + at + done));
            if (got < 0) {
                throw StorageError(errno_text(errno));
            }
        }
        bytes.resize(done);
        return bytes;
    };
    return {read, size};
}

Extent Workspace::make_scratch_file() {
    const std::string folder = scratch_folder();
    UniqueFd file(open(folder.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600));
    if (std::string name = folder + "/panelcheck.XXXXXX"; !file) { // NFS has no O_TMPFILE
        file = UniqueFd(mkostemp(name.data(), O_CLOEXEC));
        if (!file || unlink(name.c_str()) != 0) {
            fail_to_write(errno);
        }
    }
    return {std::make_shared<UniqueFd>(std::move(file))};
}

void Workspace::append(Extent& scratch_file, std::string_view bytes) {
    constexpr std::uint64_t max_stored_bytes = std::uint64_t{32} << 30U;
    expanded_bytes_ += bytes.size();
    if (expanded_bytes_ > max_expanded_bytes) {
        refuse_expansion();
    }
    const int fd = scratch_file.file->get();
    if (is_all_zeros(bytes)) {
        scratch_file.size += bytes.size();
        if (ftruncate(fd, static_cast<off_t>(scratch_file.size)) != 0) {
            fail_to_write(errno);
        }
        return;
    }
    stored_bytes_ += bytes.size();
    if (stored_bytes_ > max_stored_bytes) {
        throw LimitReached("it unpacks to more than 32 GiB of data");
    }
    while (!bytes.empty()) {
        const ssize_t written =
            pwrite(fd, bytes.data(), bytes.size(), static_cast<off_t>(scratch_file.size));
        if (written < 0) {
            fail_to_write(errno);
        }
        scratch_file.size += static_cast<std::size_t>(written);
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void Workspace::count_name(std::string_view name) {
    constexpr std::uint64_t max_names = 1'000'000;
    constexpr std::size_t longest_name = 255;
    names_weight_ += 1 + name.size() / (longest_name + 1);
    if (names_weight_ > max_names) {
        throw LimitReached(fmt::format("it holds more than {} names", max_names));
    }
}

void Workspace::show(std::string_view doing, std::uint64_t done, std::uint64_t whole) const {
    if (progress_) {
        progress_(doing, done, whole);
    }
}

void refuse_expansion() {
    throw LimitReached(fmt::format("it unpacks to more than {} GiB", max_expanded_bytes >> 30U));
}

} // namespace panelcheck::image
