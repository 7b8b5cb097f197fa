// Feeds one input to every reader of an image's files.

#include "panelcheck/source/image/boot/boot_files.hpp"
#include "panelcheck/source/image/boot/video_option.hpp"
#include "panelcheck/source/image/desktop/display_servers.hpp"
#include "panelcheck/source/image/device_tree/device_tree.hpp"
#include "panelcheck/source/image/storage/decompress.hpp"

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace {

using namespace panelcheck;
using namespace panelcheck::image;

void read_as_text(const TextFile& file) {
    // The input includes itself, once.
    bool is_included = false;
    const Includer include = [&](const std::string&, const TextFile&, const auto& use) {
        if (!std::exchange(is_included, true)) {
            use(file);
        }
    };
    const Target target;
    Evidence evidence;
    GrubScripts grub(include, evidence);
    grub.read_environment(file);
    KernelOptions options;
    read_modprobe_options(file, options, evidence);
    for (const std::vector<BootEntry>& entries :
         {read_grub_defaults({file}, include, evidence),
          grub.read_menu(file),
          read_extlinux(file, include),
          {grub.read_loader_entry(file), read_plain_command_line(file, false)}}) {
        for (const BootEntry& entry : entries) {
            options = {};
            read_command_line(entry.command_line, entry.syntax, options, evidence);
            apply_video_options(options.video, target, evidence);
        }
    }
    read_xorg_config({file}, target.connectors, evidence);
    read_weston_config(file, target.connectors, evidence);
    read_sway_config(file, "/root", include, target.connectors, evidence);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const TextFile file{"/etc/input", std::string(data, data + size)};
    decompress_xz(file.text, max_edid_bytes);
    decompress_zstd(file.text, max_edid_bytes);
    // These two refusals are the only exceptions that may escape the readers.
    try {
        read_as_text(file);
    } catch (const LimitReached&) {
        return 0;
    }
    try {
        read_device_tree(file.text);
    } catch (const std::invalid_argument&) {
        return 0;
    }
    return 0;
}
