#include "panelcheck/image/sweep/sweep.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/image/desktop/display_servers.hpp"
#include "panelcheck/image/lines.hpp"
#include "panelcheck/image/sweep/places.hpp"
#include "panelcheck/image/sweep/signs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {
namespace {

constexpr std::size_t head_bytes = 512;
constexpr std::size_t piece_bytes = std::size_t{1} << 20U;
constexpr std::uint64_t max_swept_bytes = std::uint64_t{4} << 30U;

bool is_text(std::string_view head) {
    const bool has_byte_order_mark = head.starts_with("\xff\xfe") || head.starts_with("\xfe\xff");
    return has_byte_order_mark || std::ranges::none_of(head, [](char byte) {
               return static_cast<unsigned char>(byte) < '\a';
           });
}

// What a reader leaves unread in its own folder, its program does too.
bool is_passed_over(const std::string& path) {
    const std::string folder = folder_of(path);
    return is_among(
               folder,
               "/etc/X11/xorg.conf.d /etc/modprobe.d /etc/default/grub.d /etc/sway/config.d") ||
           folder.ends_with("/loader/entries");
}

// A build's output folder has these beside the kernel and its trees. A PC's kernel starts with a
// boot sector too.
bool may_hold_a_system(const std::string& path, const Slice& file) {
    return holds_any(file_name_of(path), ".tar .tgz .wic .ext4 .ubi rootfs") ||
           (file.size() > piece_bytes && file.has_at(510, "\x55\xaa") && !file.has_at(514, "HdrS"));
}

class Sweep {
public:
    Sweep(const System& system, const std::vector<std::string>& homes, const Target& target,
          BootFinds& finds, Evidence& evidence)
        : system_(system), files_(system.files), homes_(homes), target_(target), finds_(finds),
          evidence_(evidence) {}

    void search_boot_files() {
        is_on_boot_ = true;
        for (const std::string& folder : system_.boot_folders) {
            walk(folder);
        }
        for (const std::string& name : files_.names_in("/")) {
            walk("/" + name, false); // U-Boot also looks at the top of the root
        }
        is_on_boot_ = false;
    }

    void run() {
        search_boot_files();
        for (const auto& places : {configuration_places(homes_, files_), system_.data_folders}) {
            for (const std::string& place : places) {
                walk(place);
            }
        }
        // A unit runs a script, which runs another.
        constexpr int most_steps = 3;
        for (int step = 0; step < most_steps; ++step) {
            for (const std::string& path : std::exchange(named_paths_, {})) {
                if (files_.try_find(path)) {
                    walk(path, path.ends_with('/'));
                }
            }
        }
        if (text_count_ > 0) {
            evidence_.remark({"looked-at", fmt::format("searched {} text file{} in all",
                                                       text_count_, text_count_ > 1 ? "s" : "")});
        }
    }

private:
    void walk(const std::string& top, bool enters_folders = true) {
        if (sets_nothing(top, false) && !system_.is_lone_file) {
            return;
        }
        files_.walk(top, visited_, [&](const std::string& path, const Root::Entry& entry) {
            const bool is_folder = entry.is_folder();
            if ((is_folder && !enters_folders) ||
                (!system_.is_lone_file &&
                 (sets_nothing(entry.real_path, is_folder) || is_backup(path)))) {
                return false;
            }
            if (!is_folder) {
                files_.workspace().show("searching", visited_.size());
                take(entry.real_path);
            }
            return true;
        });
    }

    void take(const std::string& path) {
        if (is_on_boot_ && path.ends_with(".dtbo") && !system_.is_lone_file) {
            return finds_.trees.overlay_files.push_back(path);
        }
        if (is_on_boot_ && path.ends_with(".dtb") && !system_.is_lone_file) {
            return finds_.trees.boards.push_back({path});
        }
        // boot.cmd is only the source of boot.scr.
        const bool is_source = is_on_boot_ &&
                               (path.ends_with(".cmd") || path.ends_with("/boot.txt")) &&
                               files_.try_find(path.substr(0, path.rfind('.')) + ".scr");
        // Boot loaders keep settings in such files, and others their notes.
        const std::string name = ascii_lower(file_name_of(path));
        const bool is_prose =
            !is_on_boot_ && name.ends_with(".txt") && !holds_any(name, "cmdline env conf arg mode");
        if (is_source || is_prose || (is_passed_over(path) && !files_.is_claimed(path))) {
            return;
        }
        files_.open(path, [&](const Slice& file) {
            if (is_text(file.read(0, head_bytes))) {
                take_text(path, file);
            } else if (!system_.is_root_seen && !system_.is_lone_file &&
                       may_hold_a_system(path, file)) {
                evidence_.not_judged({path},
                                     "the system may be in this file; check it as an image too",
                                     "system-not-seen");
            } else if (is_on_boot_) {
                for (const TextFile& script :
                     read_boot_binary(path, file, finds_, files_, evidence_)) {
                    search(script, 1, false);
                }
            }
        });
    }

    // A large file is taken in pieces of whole lines.
    void take_text(const std::string& path, const Slice& file) {
        ++text_count_;
        int line = 1;
        for (std::uint64_t at = 0; at < file.size();) {
            std::string bytes = file.read(at, piece_bytes);
            if (const std::size_t end = bytes.rfind('\n');
                at + bytes.size() < file.size() && end != std::string::npos) {
                bytes.resize(end + 1);
            }
            at += bytes.size();
            if ((swept_bytes_ += bytes.size()) > max_swept_bytes) {
                throw LimitReached("more than 4 GiB of text to search");
            }
            const TextFile piece{path, decode_text(bytes)};
            // A script that is built into GRUB may use any variable of its environment.
            search(piece, line, files_.is_claimed(path) && !path.ends_with("/grubenv"));
            line += static_cast<int>(std::ranges::count(piece.text, '\n'));
        }
    }

    void search(const TextFile& file, int first_line, bool is_claimed) {
        if (!is_on_boot_ && first_line == 1) {
            const auto home = std::ranges::find_if(homes_, [&](const std::string& folder) {
                return !folder.empty() && is_within(file.path, folder);
            });
            const std::vector<std::string> paths =
                paths_named_in(file.text, home != homes_.end() ? *home : "/root");
            named_paths_.insert(paths.begin(), paths.end());
        }
        if (is_on_boot_ && !is_claimed && !file_name_of(file.path).starts_with("config-")) {
            read_u_boot_text(file, finds_.trees);
        }
        if (!may_hold_a_sign(file.text) ||
            (!is_claimed && first_line == 1 && read_by_shape(file))) {
            return;
        }
        std::vector<ScriptLine> lines = script_lines(file, first_line);
        // A reader knows its own program's settings, but not those of what that starts.
        std::erase_if(lines, [&](const ScriptLine& line) {
            return is_claimed && !line.text.starts_with("exec") &&
                   !line.text.starts_with("install");
        });
        find_kernel_options(file.path, is_on_boot_, lines, target_, finds_.entries, evidence_);
        find_modes(file.path, lines, target_, files_, evidence_);
    }

    // Xorg and Weston can be given a file from anywhere.
    bool read_by_shape(const TextFile& file) {
        const std::vector<Line> lines = content_lines(file);
        if (!lines.empty() && lines.front().keyword() == "section" &&
            lines.front().value().starts_with('"')) {
            read_xorg_config({file}, target_, files_, evidence_);
        } else if (!lines.empty() && lines.front().text.starts_with('[') &&
                   std::ranges::count(lines, "[output]", &Line::text) > 0 &&
                   !holds_any(file.text, "modeline connector")) {
            read_weston_config(file, target_.connectors, evidence_);
        } else {
            return false;
        }
        evidence_.looked_at(file.path);
        return true;
    }

    const System& system_;
    Files& files_;
    const std::vector<std::string>& homes_;
    const Target& target_;
    BootFinds& finds_;
    Evidence& evidence_;
    bool is_on_boot_ = false;
    std::set<std::string> visited_;
    std::set<std::string> named_paths_;
    std::size_t text_count_ = 0;
    std::uint64_t swept_bytes_ = 0;
};

} // namespace

void sweep(const System& system, const std::vector<std::string>& homes, const Target& target,
           BootFinds& finds, Evidence& evidence) {
    system.files.take_denial_as_doubt(true);
    Sweep(system, homes, target, finds, evidence).run();
    system.files.take_denial_as_doubt(false);
}

void sweep_boot_files(const System& system, const Target& target, BootFinds& finds,
                      Evidence& evidence) {
    Sweep(system, {}, target, finds, evidence).search_boot_files();
}

} // namespace panelcheck::image
