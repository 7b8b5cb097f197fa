#include "panelcheck/image/systems.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/image/fstab.hpp"
#include "panelcheck/image/system_tops.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {
namespace {

constexpr FindingId not_seen = "system-not-seen";

bool has_boot_files(Files& files, const std::string& folder = "") {
    return files.has_any(
        "EFI efi grub* extlinux* syslinux* loader vmlinu* *Image* *.dtb dtb* *.scr "
        "*.itb *Env.txt config.txt cmdline.txt",
        folder);
}

// An empty mount point may hold further ones.
bool holds_anything(Files& files, const std::string& folder, int levels = 2) {
    return std::ranges::any_of(files.has_folder(folder) ? files.names_in(folder)
                                                        : std::vector<std::string>{},
                               [&](const std::string& name) {
                                   const std::string path = fmt::format("{}/{}", folder, name);
                                   return !files.has_folder(path) || name == "lost+found" ||
                                          levels == 0 || holds_anything(files, path, levels - 1);
                               });
}

// Puts one system together.
class Assembly {
public:
    Assembly(const Medium& medium, const Top& top, const std::vector<Top>& all,
             Workspace& workspace, Evidence& evidence)
        : medium_(medium), files_(top.node, workspace, evidence),
          evidence_(evidence), system_{.files = files_,
                                       .boot_folders = {"/boot", "/boot/efi", "/boot/firmware",
                                                        "/efi"}} {
        evidence.shown_path = [this, folder = top.shown_folder](const std::string& path) {
            return files_.root().is_on_a_mount(path)
                       ? path
                       : folder + (path == "/" && !folder.empty() ? "" : path);
        };
        for (const auto& [folder, node] : top.mounts) {
            files_.mount(folder, node);
        }
        for (const Partition& partition : medium.partitions) {
            if (std::ranges::count(all, &partition, &Top::partition) == 0) {
                unplaced_.push_back(&partition);
            }
        }
        own_ = top.partition;
    }
    Assembly(const Assembly&) = delete;
    Assembly& operator=(const Assembly&) = delete;
    ~Assembly() { evidence_.shown_path = nullptr; }

    const System& join() {
        const std::vector<Mount> mounts = read_fstab(files_);
        std::vector<Mount> unmatched;
        std::ranges::copy_if(mounts, std::back_inserter(unmatched), [&](const Mount& mount) {
            return !mount.folder.empty() && !place(mount);
        });
        for (const Partition* const partition : unplaced_) {
            place_unlisted(*partition, unmatched);
        }
        for (const Mount& mount : unmatched) {
            require_seen(mount);
        }
        require_a_system();
        return system_;
    }

private:
    // Whether the sweep or a reader would look there.
    [[nodiscard]] bool matters(const Mount& mount) {
        if (is_within(mount.folder, "/home")) { // with no user, nothing there is read
            return files_.read_binary("/etc/passwd").value_or(":/home/").find(":/home/") !=
                   std::string::npos;
        }
        return is_among(mount.folder, "/efi /usr /usr/local /usr/etc /opt /root /uboot /u-boot") ||
               is_within(mount.folder, "/etc") || is_boot(mount);
    }

    static bool is_boot(const Mount& mount) {
        return is_within(mount.folder, "/boot") || mount.folder.ends_with("boot") ||
               mount.folder.ends_with("/efi");
    }

    bool place(const Mount& mount) {
        if (is_boot(mount) && std::ranges::count(system_.boot_folders, mount.folder) == 0) {
            system_.boot_folders.push_back(mount.folder);
        }
        if (const auto source = mount.is_bind ? files_.try_find(mount.device) : std::nullopt;
            source && holds_anything(files_, mount.device)) {
            files_.mount(mount.folder, source->node);
            return true;
        }
        const auto found = std::ranges::find_if(unplaced_, [&](const Partition* partition) {
            return mount.names(*partition) && (is_folder(*partition) || !partition->node);
        });
        if (found == unplaced_.end()) {
            return own_ != nullptr && mount.names(*own_) && holds_anything(files_, mount.folder);
        }
        const Partition& partition = **found;
        unplaced_.erase(found);
        if (!partition.node) {
            report_unread(partition, mount.folder, matters(mount));
            return true;
        }
        files_.mount(mount.folder, partition.node);
        if (!matters(mount) && has_boot_files(files_, mount.folder)) {
            system_.boot_folders.push_back(mount.folder);
        }
        return true;
    }

    void report_unread(const Partition& partition, const std::string& folder, bool is_needed) {
        const std::string message =
            fmt::format("partition {}: {}", partition.number, partition.why_unread);
        if (partition.is_damaged || own_ == nullptr) {
            evidence_.problem({"", 0, message});
        } else if (is_needed) {
            evidence_.not_judged({folder}, message, not_seen);
        } else {
            evidence_.note({folder}, fmt::format("partition {} holds {}, and is left out",
                                                 partition.number, partition.type));
        }
    }

    // Image builders often leave fstab to the first boot, or name devices that do not exist yet.
    void place_unlisted(const Partition& partition, std::vector<Mount>& unmatched) {
        std::string folder = folder_for(partition);
        Evidence ignored;
        Files alone(is_folder(partition) ? partition.node : std::make_shared<Node>(),
                    files_.workspace(), ignored);
        const bool is_boot_partition = has_boot_files(alone);
        const bool is_for_booting = !is_folder(partition) || partition.type == "vfat" ||
                                    is_boot_partition || has_boot_files(alone, "/boot");
        if (is_boot_partition) {
            const auto listed = std::ranges::find_if(unmatched, [&](const Mount& mount) {
                return is_boot(mount) && mount.is_fat == (partition.type == "vfat");
            });
            if (listed != unmatched.end()) {
                folder = listed->folder;
                unmatched.erase(listed);
            } else if (!holds_anything(files_, "/boot") && !files_.root().is_on_a_mount("/boot")) {
                folder = "/boot";
            }
        }
        files_.mount(folder, partition.node ? partition.node : std::make_shared<Node>());
        if (!partition.node) {
            report_unread(partition, folder, true);
        }
        (is_for_booting ? system_.boot_folders : system_.data_folders).push_back(folder);
    }

    // A folder or an archive may have been made with the partition mounted.
    void require_seen(const Mount& mount) {
        const bool is_disk = medium_.form == Medium::Form::disk;
        if (matters(mount) && (is_disk || !holds_anything(files_, mount.folder))) {
            evidence_.not_judged(
                {mount.folder},
                fmt::format("/etc/fstab:{} mounts {} here, {}", mount.line, excerpt(mount.device),
                            is_disk ? "which is not in this file; check the whole disk image"
                                    : "but the folder is empty; mount it, or check the disk image"),
                not_seen);
        }
    }

    void require_a_system() {
        system_.is_lone_file = medium_.form == Medium::Form::lone_file;
        system_.is_root_seen = files_.has_folder("/etc") || files_.has_folder("/usr");
        const bool is_unbooted = !system_.is_root_seen || (files_.try_find("/etc/NIXOS") &&
                                                           !files_.has_folder("/etc/static"));
        const auto stores = split_words("/nix/store /gnu/store /ostree");
        const auto store = std::ranges::find_if(
            stores, [&](std::string_view path) { return files_.has_folder(std::string(path)); });
        if (is_unbooted && store != stores.end()) {
            evidence_.not_judged({std::string(*store)},
                                 "the system's /etc is made from this store, which is not "
                                 "followed; check it once it is deployed or has booted",
                                 not_seen);
        } else if (system_.is_root_seen) {
            return;
        } else if (const auto below = systems_below(); !below.empty()) {
            evidence_.not_judged({"/"},
                                 "there is no /etc or /usr here, but there is in " +
                                     excerpt(below) + "; give that folder",
                                 "not-a-system");
        } else if (const auto raw = std::ranges::find(unplaced_, "", &Partition::type);
                   own_ == nullptr && raw != unplaced_.end()) {
            evidence_.problem({"", 0,
                               fmt::format("no partition holds a root file system, and partition "
                                           "{} is damaged, encrypted or of no known kind",
                                           (*raw)->number)});
        } else if (own_ == nullptr) {
            evidence_.not_judged(
                {"/"},
                "no partition holds a root file system with /etc; check the system's own file too",
                not_seen);
        } else if (!system_.is_lone_file && !has_boot_files(files_) &&
                   !has_boot_files(files_, "/boot")) {
            evidence_.not_judged(
                {"/"}, "there is no /etc, /usr or boot loader here; is the image mounted?",
                "not-a-system");
        } else {
            system_.boot_folders.emplace_back("");
            evidence_.remark({"boot-files-only",
                              "this holds only boot files, so no root file system was judged"});
        }
    }

    std::string systems_below() {
        for (const char* pattern : {"/*/etc", "/*/usr/lib", "/*/*/etc/os-release"}) {
            if (const std::vector<std::string> paths = files_.glob(pattern); !paths.empty()) {
                return paths.front().substr(
                    0, std::min(paths.front().rfind("/etc"), paths.front().rfind("/usr")));
            }
        }
        return {};
    }

    const Medium& medium_;
    Files files_;
    Evidence& evidence_;
    System system_;
    const Partition* own_ = nullptr;
    std::vector<const Partition*> unplaced_;
};

} // namespace

void for_each_system(const Medium& medium, Workspace& workspace, Evidence& evidence,
                     const std::function<void(const System&)>& search) {
    std::vector<Top> tops = find_tops(medium, workspace, evidence);
    if (tops.empty()) {
        tops.push_back({nullptr, std::make_shared<Node>()});
    }
    for (const Top& top : tops) {
        search(Assembly(medium, top, tops, workspace, evidence).join());
    }
}

} // namespace panelcheck::image
