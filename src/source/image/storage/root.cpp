#include "panelcheck/source/image/storage/root.hpp"

#include "panelcheck/base/folder.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/source/image/evidence.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>

namespace panelcheck::image {
namespace {

constexpr int max_links = 40; // as in the kernel
constexpr std::size_t max_depth = 64;
constexpr std::size_t max_steps = 500'000;

[[noreturn]] void fail(const std::string& path, int error) {
    throw InputError({path, 0, errno_text(error)});
}

// `pending` holds the next name last.
void push_names(std::vector<std::string>& pending, std::string_view path) {
    const auto names = split_words(path, "/");
    pending.insert(pending.end(), names.rbegin(), names.rend());
}

std::string link_text(int link, const std::string& path) {
    std::array<char, PATH_MAX> text{};
    const ssize_t length = readlinkat(link, "", text.data(), text.size());
    if (length < 0) {
        fail(path, errno);
    }
    return {text.data(), static_cast<std::size_t>(length)};
}

} // namespace

struct Root::Target {
    std::vector<std::string> names;
    std::vector<UniqueFd> handles; // O_PATH, one for each name
    struct stat status = {};

    [[nodiscard]] std::string path() const { return "/" + join(names, "/"); }
    // The handle that stands `up` levels above the last name.
    [[nodiscard]] int handle(std::size_t up, const UniqueFd& root) const {
        return handles.size() > up ? handles[handles.size() - up - 1].get() : root.get();
    }
    void keep_levels(std::size_t count) {
        names.resize(count);
        handles.resize(count);
        status.st_mode = S_IFDIR;
    }
};

Root::Root(const std::string& folder)
    : folder_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (!folder_ && errno == ENOTDIR) {
        throw InputError({folder, 0, "not a folder: mount or unpack the image first"});
    }
    if (!folder_) {
        fail(folder, errno);
    }
}

void Root::count_step() {
    if (++steps_ > max_steps) {
        throw LimitReached(fmt::format("more than {} names to look at", max_steps));
    }
}

std::optional<Root::Target> Root::resolve(const std::string& path) {
    if (path.size() >= PATH_MAX || path.find('\0') != std::string::npos) {
        return std::nullopt;
    }
    Target target;
    target.keep_levels(0);
    std::vector<std::string> pending;
    push_names(pending, path);
    for (int links = 0; !pending.empty();) {
        count_step();
        const std::string name = std::move(pending.back());
        pending.pop_back();
        if (!S_ISDIR(target.status.st_mode)) {
            return std::nullopt;
        }
        if (name == "." || name == "..") {
            target.keep_levels(target.names.size() - (name == ".." && !target.names.empty()));
            continue;
        }
        UniqueFd handle(
            openat(target.handle(0, folder_), name.c_str(), O_PATH | O_NOFOLLOW | O_CLOEXEC));
        if (!handle && (errno == ENOENT || errno == ENAMETOOLONG)) {
            return std::nullopt;
        }
        if (!handle || fstat(handle.get(), &target.status) != 0) {
            const int error = errno;
            fail(target.path(), error);
        }
        if (S_ISLNK(target.status.st_mode)) {
            if (++links > max_links) {
                fail(path, ELOOP);
            }
            const std::string text = link_text(handle.get(), path);
            if (text == "/dev/null" && pending.empty()) {
                // This is how a drop-in is masked, and an image's /dev is usually bare.
                return Target{.names = {"dev", "null"}, .status = {.st_mode = S_IFREG}};
            }
            target.keep_levels(text.starts_with('/') ? 0 : target.names.size());
            push_names(pending, text);
        } else if (target.names.size() == max_depth) {
            throw InputError({path, 0, fmt::format("more than {} folders deep", max_depth)});
        } else {
            target.names.push_back(name);
            target.handles.push_back(std::move(handle));
        }
    }
    return target;
}

std::optional<Root::Entry> Root::find(const std::string& path) {
    const auto target = resolve(path);
    if (!target) {
        return std::nullopt;
    }
    return Entry{target->path(), S_ISDIR(target->status.st_mode)};
}

std::optional<std::string> Root::read(const std::string& path, std::size_t max_bytes) {
    const auto target = resolve(path);
    if (!target) {
        return std::nullopt;
    }
    if (!S_ISREG(target->status.st_mode)) {
        throw InputError({path, 0, "not a regular file"});
    }
    // This also keeps us from the files of a mounted /proc, where a read can have effects.
    if (target->status.st_size == 0) {
        return std::string();
    }
    const UniqueFd file(openat(target->handle(1, folder_), target->names.back().c_str(),
                               O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    if (!file) {
        fail(path, errno);
    }
    return read_all(file.get(), path, max_bytes);
}

std::vector<std::string> Root::names_in(const std::string& path) {
    const auto target = resolve(path);
    if (!target || !S_ISDIR(target->status.st_mode)) {
        return {};
    }
    const int fd = openat(target->handle(0, folder_), ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0) {
        fail(path, errno);
    }
    const Folder folder(fdopendir(fd));
    if (!folder) {
        const UniqueFd unused(fd);
        fail(path, errno);
    }
    std::vector<std::string> names;
    for (;;) {
        errno = 0;
        const dirent* entry = readdir(folder.get());
        if (entry == nullptr) {
            break;
        }
        count_step();
        if (const std::string_view name = entry->d_name; name != "." && name != "..") {
            names.emplace_back(name);
        }
    }
    if (errno != 0) {
        fail(path, errno);
    }
    std::sort(names.begin(), names.end());
    return names;
}

} // namespace panelcheck::image
