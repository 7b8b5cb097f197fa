#include "panelcheck/source/image/image.hpp"

#include "panelcheck/source/image/boot/boot_files.hpp"
#include "panelcheck/source/image/boot/edid_firmware.hpp"
#include "panelcheck/source/image/boot/video_option.hpp"
#include "panelcheck/source/image/desktop/display_servers.hpp"
#include "panelcheck/source/image/device_tree/tree_search.hpp"
#include "panelcheck/source/image/storage/files.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {
namespace {

using Patterns = std::vector<std::string>;

// Where a boot partition is mounted. ROOT itself may be one, too.
Patterns on_boot_partitions(const std::string& path) {
    Patterns patterns;
    for (const char* top : {"/boot", "/boot/efi", "/boot/firmware", "/efi", ""}) {
        patterns.push_back(top + path);
    }
    return patterns;
}

// Knows where each kind of setting is kept.
class Search {
public:
    Search(Root& root, const Target& target, Evidence& evidence)
        : files_(root, evidence), include_(files_.includer()), target_(target),
          evidence_(evidence) {}

    void run() {
        find_grub_entries();
        find_other_entries();
        apply_kernel_options();
        apply_device_trees(entries_, target_, files_, evidence_);
        apply_xorg();
        apply_compositors();
        files_.report_absent();
        const auto& findings = evidence_.findings;
        if (evidence_.given.empty() && evidence_.problems.empty() &&
            std::all_of(findings.begin(), findings.end(),
                        [](const Finding& f) { return f.id == looked_at_id; })) {
            evidence_.remark(
                {"nothing-forced", Status::note, "no setting forces a timing on the panel"});
        }
        if (!files_.find("/etc") && !files_.find("/usr") && !files_.find("/boot") &&
            entries_.empty()) {
            evidence_.remark({std::string(not_a_system), Status::note,
                              "there is no /etc, /usr or /boot here; is the image mounted?"});
        }
    }

private:
    std::vector<TextFile> read(const Patterns& patterns) {
        return files_.read_texts(files_.search(patterns));
    }

    void add(std::vector<BootEntry> entries) {
        for (BootEntry& entry : entries) {
            add_boot_entry(entries_, std::move(entry));
        }
    }

    void find_grub_entries() {
        add(read_grub_defaults(read({"/etc/default/grub", "/etc/default/grub.d/*.cfg"}), include_,
                               evidence_));
        GrubScripts grub(include_, evidence_);
        const std::vector<TextFile> environments = read({"/boot/grub*/grubenv"});
        const auto load_environments = [&] {
            for (const TextFile& file : environments) {
                grub.read_environment(file);
            }
        };
        load_environments();
        for (const TextFile& file :
             read({"/boot/grub*/grub.cfg", "/boot/efi/EFI/*/grub.cfg", "/efi/EFI/*/grub.cfg",
                   "/boot/EFI/*/grub.cfg", "/EFI/*/grub.cfg", "/grub*/grub.cfg"})) {
            add(grub.read_menu(file));
        }
        // Fedora's grub.cfg sets $kernelopts only as a fallback for the environment's.
        load_environments();
        for (const TextFile& file : read(on_boot_partitions("/loader/entries/*.conf"))) {
            add({grub.read_loader_entry(file)});
        }
    }

    void find_other_entries() {
        for (const TextFile& file : files_.read_texts(
                 files_.drop_ins({"/etc/kernel/cmdline", "/usr/lib/kernel/cmdline"}))) {
            add({read_plain_command_line(file, false)});
        }
        Patterns menus = on_boot_partitions("/extlinux/extlinux.conf");
        menus.insert(menus.end(), {"/boot/extlinux.conf", "/boot/syslinux/syslinux.cfg"});
        for (const TextFile& file : read(menus)) {
            add(read_extlinux(file, include_));
        }
        for (const TextFile& file :
             read({"/boot/cmdline.txt", "/boot/firmware/cmdline.txt", "/cmdline.txt"})) {
            add({read_plain_command_line(file, true)});
        }
    }

    // modprobe puts the command line's parameters after its own, so those win.
    void apply_kernel_options() {
        KernelOptions from_modprobe;
        for (const TextFile& file : files_.read_texts(
                 files_.drop_ins({"/etc/modprobe.d/*.conf", "/usr/local/lib/modprobe.d/*.conf",
                                  "/usr/lib/modprobe.d/*.conf", "/lib/modprobe.d/*.conf"}))) {
            read_modprobe_options(file, from_modprobe, evidence_);
        }
        if (entries_.empty()) {
            apply(from_modprobe);
        }
        for (const BootEntry& entry : entries_) {
            KernelOptions options = from_modprobe;
            read_command_line(entry.command_line, entry.syntax, options, evidence_);
            apply(options);
        }
    }

    void apply(const KernelOptions& options) {
        if (options.nomodeset) {
            return; // no driver will read the rest
        }
        Target as_kernel_sees_it = target_;
        if (auto loaded = apply_edid_firmware(options, target_, files_, evidence_)) {
            as_kernel_sees_it.edid = std::move(loaded);
        }
        apply_video_options(options.video, as_kernel_sees_it, evidence_);
    }

    void apply_xorg() {
        Patterns paths =
            files_.drop_ins({"/etc/X11/xorg.conf.d/*.conf", "/usr/share/X11/xorg.conf.d/*.conf"});
        const Patterns main = files_.drop_ins({"/etc/X11/xorg.conf", "/etc/xorg.conf"});
        paths.insert(paths.end(), main.begin(), main.end());
        read_xorg_config(files_.read_texts(paths), target_.connectors, evidence_);
    }

    void apply_compositors() {
        for (const TextFile& file :
             read({"/etc/xdg/weston/weston.ini", "/etc/skel/.config/weston.ini",
                   "/root/.config/weston.ini", "/home/*/.config/weston.ini"})) {
            read_weston_config(file, target_.connectors, evidence_);
        }
        std::vector<TextFile> configs = read({"/etc/sway/config"});
        if (configs.empty()) {
            configs = read({"/etc/sway/config.d/*"});
        }
        for (const TextFile& file : configs) {
            read_sway_config(file, "/etc/skel", include_, target_.connectors, evidence_);
        }
        for (const std::string tail : {"/.config/sway/config", "/.sway/config"}) {
            for (const TextFile& file :
                 read({"/etc/skel" + tail, "/root" + tail, "/home/*" + tail})) {
                const std::string home = file.path.substr(0, file.path.size() - tail.size());
                read_sway_config(file, home, include_, target_.connectors, evidence_);
            }
        }
    }

    Files files_;
    Includer include_;
    const Target& target_;
    Evidence& evidence_;
    std::vector<BootEntry> entries_;
};

} // namespace

Snapshot read_image(const std::string& root, const Target& target) {
    Root folder(root);
    Evidence evidence;
    try {
        Search(folder, target, evidence).run();
    } catch (const LimitReached& limit) {
        evidence.problems.push_back(
            {"", 0, fmt::format("the search was given up: {}", limit.what())});
    }
    // An error must not seem to be about the same path on this machine.
    const std::string top = root.substr(0, root.find_last_not_of('/') + 1);
    for (Problem& problem : evidence.problems) {
        problem.file = problem.file.empty() ? root : top + problem.file;
    }
    return {.outputs = {{.name = root,
                         .given = std::move(evidence.given),
                         .findings = std::move(evidence.findings),
                         .is_image = true}},
            .problems = std::move(evidence.problems)};
}

} // namespace panelcheck::image
