#include "panelcheck/image/storage/medium.hpp"

#include "panelcheck/base/output_file.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/image/evidence.hpp"
#include "panelcheck/image/storage/archive.hpp"
#include "panelcheck/image/storage/decompress.hpp"
#include "panelcheck/image/storage/file_systems.hpp"
#include "panelcheck/image/storage/magic.hpp"
#include "panelcheck/image/storage/root.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace panelcheck::image {
namespace {

[[noreturn]] void refuse_unknown(const Slice& data) {
    constexpr const char* convert = "; convert it with `qemu-img convert -O raw`, or mount it";
    constexpr auto others = std::to_array<std::array<const char*, 3>>({
        {"QFI\xfb", "it is a qcow2 image", convert},
        {"KDMV", "it is a VMDK image", convert},
        {"vhdxfile", "it is a VHDX image", convert},
        {"\x3a\xff\x26\xed", "it is an Android sparse image", "; convert it with `simg2img`"},
        {"PK\x03\x04", "it is a zip archive", "; unpack it with `unzip`"},
    });
    for (const auto& [magic, what, advice] : others) {
        if (data.has_at(0, magic)) {
            throw StorageError(std::string(what) + advice);
        }
    }
    throw StorageError(
        "it is no disk image, file system, tar or cpio archive, device tree, FIT or "
        "unified kernel image, or it is damaged; mount or unpack it, and check the folder");
}

Medium read_file(Extent file, const std::string& name, Workspace& workspace) {
    Slice rest;
    if (!is_archive(file.bytes()) && !compression_of(file.bytes()).empty()) {
        rest = file.bytes();
        file = decompress(rest, workspace);
        rest = rest.after_padding();
    }
    const Slice data = file.bytes();
    const auto top = std::make_shared<Node>();
    if (is_archive(data)) {
        add_archives(data, top, workspace);
        add_archives(rest, top, workspace);
        return {Medium::Form::archive, {{.node = top}}};
    }
    if (rest.size() > 0) {
        throw StorageError("it is damaged: other data follows what is compressed");
    }
    if (data.has_at(0, device_tree_magic) ||
        (data.has_at(0, pe_magic) && !data.has_at(510, "\x55\xaa"))) {
        top->listing()[name] = make_file(data);
        return {Medium::Form::lone_file, {{.node = top}}};
    }
    Medium disk{Medium::Form::disk,
                data.size() > 0 ? read_partitions(file, workspace) : std::vector<Partition>{}};
    if (disk.partitions.empty()) {
        refuse_unknown(data);
    }
    if (const Partition& first = disk.partitions.front(); first.number == 0 && !first.node) {
        throw StorageError(first.why_unread);
    }
    return disk;
}

} // namespace

Medium open_medium(const std::string& path, Workspace& workspace) {
    try {
        // Merely opening some devices has effects.
        struct stat status = {};
        if (stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode) &&
            !S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode)) {
            throw StorageError("it is no folder, regular file or disk");
        }
        UniqueFd file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
        watch_input(file.get());
        if (file && S_ISDIR(status.st_mode)) {
            return {Medium::Form::folder, {{.node = open_folder(std::move(file))}}};
        }
        const off_t size = file ? lseek(file.get(), 0, SEEK_END) : -1;
        if (size < 0) {
            throw StorageError(errno_text(errno));
        }
        return read_file(
            {std::make_shared<UniqueFd>(std::move(file)), 0, static_cast<std::uint64_t>(size)},
            file_name_of(path), workspace);
    } catch (const StorageError& error) {
        throw InputError({path, 0, error.what()});
    } catch (const LimitReached& limit) {
        throw InputError({path, 0, limit.what()});
    }
}

} // namespace panelcheck::image
