#include "image/program_files.hpp"

#include "image/boot/kernels.hpp"
#include "panelcheck/base/text.hpp"

namespace panelcheck::image {
namespace {

using Patterns = std::vector<std::string>;

// ROOT itself may be a boot partition, too.
std::vector<TextFile> on_boot_partitions(const System& system, std::string_view paths) {
    std::set<std::string> patterns;
    for (const std::string_view path : split_words(paths)) {
        patterns.emplace(path);
        for (const std::string& directory : system.boot_directories) {
            patterns.insert(directory + std::string(path));
        }
    }
    return system.files.read_texts(system.files.search({patterns.begin(), patterns.end()}));
}

std::vector<TextFile> xorg_files(Files& files) {
    Patterns paths =
        files.search({"/etc/X11/xorg.conf.d/*.conf", "/usr/share/X11/xorg.conf.d/*.conf",
                      "/usr/etc/X11/xorg.conf.d/*.conf", "/usr/local/*/X11/xorg.conf.d/*.conf"});
    const Patterns main = files.drop_ins({"/etc/X11/xorg.conf", "/etc/xorg.conf"});
    paths.insert(paths.end(), main.begin(), main.end());
    return files.read_texts(paths);
}

} // namespace

ReaderResult read_boot_loaders(const System& system, const Target& target) {
    Files& files = system.files;
    ReaderResult all;
    const auto read = [&](std::string_view format, const std::vector<TextFile>& texts) {
        all.add(read_as(format, texts, {target, files}));
    };
    read("grub_defaults",
         files.read_texts(files.search({"/etc/default/grub", "/etc/default/grub.d/*.cfg"})));
    read("grub", on_boot_partitions(system, "/grub*/grubenv /EFI/*/grubenv /grub*/grub.cfg "
                                            "/EFI/*/grub.cfg /loader/entries/*.conf"));
    read("cmdline_file",
         files.read_texts(files.drop_ins({"/etc/kernel/cmdline", "/usr/lib/kernel/cmdline"})));
    read("extlinux", on_boot_partitions(
                         system, "/extlinux/extlinux.conf /extlinux.conf /syslinux/syslinux.cfg"));
    read("cmdline_file", on_boot_partitions(system, "/cmdline.txt"));
    read("pi_config", on_boot_partitions(system, "/config.txt"));
    return all;
}

ReaderResult read_root_programs(const System& system, const std::vector<std::string>& homes,
                                const Target& target) {
    Files& files = system.files;
    ReaderResult all = system.has_own_modules
                           ? read_as("modprobe", module_files_in(files), {target, files})
                           : ReaderResult{};
    all.add(read_as("xorg_conf", xorg_files(files), {target, files}));
    // Sway takes the first of these that exists, and falls back on i3's.
    const Patterns common = files.drop_ins({"/etc/sway/config", "/etc/i3/config"});
    all.add(read_as(
        "sway", files.read_texts(common.empty() ? files.search({"/etc/sway/config.d/*"}) : common),
        {target, files}));
    for (const std::string& home : homes) {
        Patterns paths{home + "/.sway/config", home + "/.config/sway/config", home + "/.i3/config",
                       home + "/.config/i3/config"};
        std::erase_if(paths, [&](const std::string& path) { return !files.try_find(path); });
        all.add(read_as("sway", files.read_texts(files.drop_ins(paths)), {target, files, home}));
    }
    return all;
}

} // namespace panelcheck::image
