#include "panelcheck/image/fstab.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/image/lines.hpp"

#include <algorithm>

namespace panelcheck::image {

bool Mount::names(const Partition& partition) const {
    constexpr std::string_view by_id = "/dev/disk/by-";
    std::string id = replace_all(ascii_lower(device), "\"", "");
    if (id.starts_with(by_id)) {
        id = replace_all(id.substr(by_id.size()), "/", "=");
    }
    if (id.find('=') != std::string::npos) {
        return std::ranges::count(partition.ids, id) > 0;
    }
    // The disk's name is the board's to give, so only the number can be compared.
    const std::size_t digits = id.find_last_not_of("0123456789") + 1;
    const std::string disk = id.substr(0, digits);
    const bool is_partition = disk.ends_with('p') || disk.starts_with("/dev/sd") ||
                              disk.starts_with("/dev/vd") || disk.starts_with("/dev/hd") ||
                              disk.starts_with("/dev/xvd");
    return is_partition && !disk.ends_with("/loop") &&
           parse_int(id.substr(digits)) == partition.number;
}

std::vector<Mount> read_fstab(Files& files) {
    constexpr std::size_t most_mounts = 256;
    const TextFile fstab{"", decode_text(files.read_binary("/etc/fstab").value_or(""))};
    std::vector<Mount> mounts;
    for (const Line& line : content_lines(fstab)) {
        auto fields = split_words(line.text);
        fields.resize(4);
        const auto options = split_words(fields[3], ",");
        if (fields[1].starts_with('/') &&
            !is_among(fields[2], "swap tmpfs ramfs proc sysfs devpts debugfs efivarfs overlay")) {
            const std::string folder = replace_all(std::string(fields[1]), "\\040", " ");
            mounts.push_back({replace_all(std::string(fields[0]), "\\040", " "),
                              folder.substr(0, folder.find_last_not_of('/') + 1),
                              is_among(fields[2], "vfat msdos"),
                              std::ranges::count(options, "bind") > 0, line.number});
        }
        if (mounts.size() > most_mounts) {
            throw LimitReached("/etc/fstab has more than " + std::to_string(most_mounts) +
                               " mounts");
        }
    }
    std::ranges::stable_sort(mounts, {}, [](const Mount& mount) {
        return std::pair(mount.is_bind, mount.folder.size());
    });
    return mounts;
}

} // namespace panelcheck::image
