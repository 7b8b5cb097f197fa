#include "image/boot/initramfs_system.hpp"

#include "image/storage/fate.hpp"

#include <fmt/format.h>

namespace panelcheck::image {
namespace {

// An installer's or a live system's initramfs carries the root with it. A small file counts only at
// the top, and the thousands of modules and firmware files not at all.
void doubt_containers(InitramfsSystem& inner) {
    constexpr std::uint64_t least_root_bytes = std::uint64_t{1} << 20U;
    Files& files = inner.system.files;
    std::set<std::string> visited{"/lib/modules", "/usr/lib/modules", "/lib/firmware",
                                  "/usr/lib/firmware"};
    files.walk("/", visited, [&](const std::string& /*path*/, const Root::ResolvedPath& entry) {
        const std::string& path = entry.real_path;
        if (entry.node->kind() == FileType::file &&
            (directory_of(path).empty() || entry.node->content().size() >= least_root_bytes)) {
            files.open(path, [&](const Slice& bytes) {
                if (is_a_container(path, bytes)) {
                    inner.system.opened_files.insert(path);
                    inner.claims.unclear(path,
                                         "this may hold a system, and is not opened inside an "
                                         "initramfs; take it out, and check it too",
                                         "system-not-seen");
                }
            });
        }
        return true;
    });
}

} // namespace

InitramfsSystem system_in(const Initramfs& initramfs, Files& files, const System& outer) {
    constexpr int most_levels = 5;
    if (outer.initramfs_depth >= most_levels) {
        throw LimitReached(
            fmt::format("its initramfs files are nested more than {} deep", most_levels));
    }
    InitramfsSystem inner{{.files = files, .initramfs_depth = outer.initramfs_depth + 1}};
    System& system = inner.system;
    // Each generator has its own place for hooks: /scripts, /hooks, /init.d, or one of dracut's.
    system.data_directories = files.glob("/*");
    system.data_directories.insert(system.data_directories.end(),
                                   {"/lib/dracut", "/usr/lib/dracut", "/var/lib/dracut"});
    if (outer.is_root_seen) {
        system.may_be_a_part = true;
        system.has_own_modules = !initramfs.is_started && !initramfs.display_driver.empty();
    }
    if (!system.has_own_modules && initramfs.files) {
        system.opened_files = initramfs.files->hidden();
        for (const auto& [path, text] : initramfs.files->texts_read()) {
            system.opened_files.insert(path);
        }
    }
    doubt_containers(inner);
    return inner;
}

} // namespace panelcheck::image
