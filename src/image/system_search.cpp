// The order in which the findings build on each other: boot files choose trees, trees and boot
// files give command lines, and a command line's effect depends on the tree's panel and on the
// kernel.
#include "image/system_search.hpp"

#include "image/boot/edid_firmware.hpp"
#include "image/boot/initramfs_system.hpp"
#include "image/program_files.hpp"
#include "image/sweep/paths.hpp"
#include "image/sweep/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {
namespace {

void doubt_all_of(Account& account, const std::string& reason) {
    std::set<std::string> files;
    for (const Claim& claim : account.claims.all()) {
        files.insert(claim.location.file);
    }
    for (const std::string& file : files) {
        account.claims.add(all_of_file(file), Condition{reason});
    }
}

class SystemSearch {
public:
    SystemSearch(const System& system, const Target& target)
        : system_(system), files_(system.files), target_(target), context_{target, files_} {}

    TreePanels read_trees() && {
        reading_ = read_boot_loaders(system_, target_);
        take(take_boot_inventory(system_));
        read_chosen_trees();
        return std::move(finds_.panels);
    }

    SystemFinds run() && {
        const std::vector<std::string> homes = find_homes(files_);
        reading_ = read_boot_loaders(system_, target_);
        reading_.add(read_root_programs(system_, homes, target_));
        take(take_inventory(system_, homes));
        read_open_texts(false);
        if (system_.is_lone_file && reading_.entries.empty() && trees_.boards.empty() &&
            files_.faults().errors.empty()) {
            account_.claims.problem(
                {"", 0, "it holds no device tree and no command line, or it is damaged"});
        }
        account_.add({items_of(trees_)});
        if (is_reader_on("device_tree")) {
            const BoardGroups chosen = read_chosen_trees();
            take(read_leftover_trees(trees_, chosen, account_, target_, files_));
        }
        Kernels kernels(reading_.entries, system_, target_);
        reading_.entries.resize(std::max<std::size_t>(reading_.entries.size(), 1));
        start_kernels(kernels, reading_.module_options);
        for (const Initramfs* const initramfs : kernels.unpacked()) {
            std::ranges::for_each(initramfs->module_files, [&](const auto& file) { list(file); });
        }
        read_open_texts(true);
        start_kernels(kernels, {});
        account_.add(kernels.finish());
        for (const Initramfs* const initramfs : kernels.unpacked()) {
            search_as_system(*initramfs);
        }
        take_account_of_files();
        return std::move(finds_);
    }

private:
    void take(Inventory inventory) {
        trees_ = std::move(inventory.trees);
        texts_ = std::move(inventory.texts);
        finds_.text_count = inventory.text_count;
        reading_.add({std::move(inventory.claims), std::move(inventory.entries)});
        for (FoundText& text : texts_) {
            account_.add({text.hits});
            const std::span one(&text.file, 1);
            if (text.role.is_on_boot && !text.file.text().starts_with("#!")) {
                reading_.add(read_as("u_boot", one, context_));
            }
            if (const std::string_view format =
                    text.role.has_own_reader || text.role.is_idle ? "" : format_by_shape(text.file);
                !format.empty()) {
                reading_.add(read_as(format, one, context_));
                reading_.claims.looked_at(text.file.path());
                text.role.has_own_reader = true;
            }
        }
        account_.claims.add(std::exchange(reading_.claims, {}));
    }

    void take(TreeReading read) {
        finds_.panels.add(read.panels);
        account_.claims.add(std::exchange(read.claims, {}));
        reading_.add(std::move(read));
    }

    // A text that comes to light only as a boot is followed.
    void list(const TextFile& file) {
        const FoundText& text =
            texts_.emplace_back(FoundText{file, hits_in(file), {.has_own_reader = true}});
        account_.add({text.hits});
    }

    BoardGroups read_chosen_trees() {
        BoardGroups chosen = choose_boards(reading_, trees_, target_, files_);
        account_.claims.add(chosen.claims);
        for (const auto& group : chosen.groups) {
            take(read_boards(group, target_, files_));
        }
        return chosen;
    }

    void read_open_texts(bool with_own_reader) {
        std::map<std::string, std::vector<Item>> open;
        for (Item& item : uncovered(account_.items, account_.claims)) {
            open[item.location.file].push_back(std::move(item));
        }
        for (const FoundText& text : texts_) {
            if (text.role.has_own_reader != with_own_reader || text.role.is_idle ||
                text.hits.empty()) {
                continue;
            }
            std::vector<Item> hits = text.hits;
            const std::vector<Item>& left = open[text.file.path()];
            std::erase_if(hits, [&](const Item& hit) {
                return with_own_reader && !std::ranges::binary_search(
                                              left, hit.location.begin, {},
                                              [](const Item& item) { return item.location.begin; });
            });
            reading_.add(read_any_text(text.file, hits, text.role, context_));
        }
        account_.claims.add(std::exchange(reading_.claims, {}));
    }

    // It takes the boot entries that have been found since it was last called.
    void start_kernels(Kernels& kernels, const std::vector<EdidOption>& module_options) {
        for (const BootEntry& entry : std::exchange(reading_.entries, {})) {
            if (const Location start = entry.command_line.location_at(0);
                start.line == 0 && !start.file.empty()) {
                list({start.file, entry.command_line.text(), 0, start.begin});
            }
            auto [options, claims] = read_command_line(entry.command_line, entry.syntax);
            account_.claims.add(std::move(claims));
            const std::vector<Boot> boots = kernels.started_by(entry, options);
            if (!options.has_drivers) {
                for (const EdidOption& option : module_options) {
                    account_.claims.no_effect(option.location,
                                              "with nomodeset, no driver reads it");
                }
                continue;
            }
            auto [override_claims, edid] = follow_edid_firmware(
                {boots, options, module_options, system_.is_root_seen, !system_.may_be_a_part},
                target_, files_);
            account_.claims.add(std::move(override_claims));
            read_video(options.video, edid ? edid : target_.edid);
        }
        account_.claims.add(kernels.take_claims());
    }

    void read_video(const std::vector<Parameter>& options, const std::optional<Edid>& edid) {
        Target as_kernel_sees_it = target_;
        as_kernel_sees_it.edid = edid;
        if (finds_.panels.modes.empty()) {
            account_.claims.add(read_video_options(options, as_kernel_sees_it));
        }
        as_kernel_sees_it.connectors.add_untyped();
        for (const auto& modes : finds_.panels.modes) {
            as_kernel_sees_it.tree_modes = modes;
            account_.claims.add(read_video_options(options, as_kernel_sees_it));
        }
    }

    // With no other root file system, a started initramfs is all of the system.
    void search_as_system(const Initramfs& initramfs) {
        if (!initramfs.why_unread.empty()) {
            return;
        }
        Files files(initramfs.root, files_.workspace());
        const auto [system, claims] = system_in(initramfs, files, system_);
        Target target = target_;
        target.tree.clear();
        SystemFinds inside = search_system(system, target);
        inside.account.claims.add(claims);
        finds_.panels.add(inside.panels);
        finds_.text_count += inside.text_count;
        inside.inner.emplace(inside.inner.begin(), "", std::move(inside.account));
        for (auto& [path, account] : inside.inner) {
            if (!initramfs.is_started) {
                doubt_all_of(account, "no boot entry is seen to start its initramfs");
            } else if (system_.is_root_seen) {
                doubt_all_of(account, "its initramfs may hand over to the root before that");
            }
            finds_.inner.emplace_back(initramfs.path + path, std::move(account));
        }
    }

    void take_account_of_files() {
        Claims& claims = account_.claims;
        for (const auto& [real_path, file] : files_.texts_read()) {
            if (!file.path().empty()) {
                claims.looked_at(file.path());
            }
        }
        if (const std::size_t count = finds_.text_count;
            count > 0 && system_.initramfs_depth == 0) {
            claims.add({}, Fact{"looked-at", fmt::format("searched {} text file{} in all", count,
                                                         count > 1 ? "s" : "")});
        }
        std::ranges::for_each(files_.faults().errors,
                              [&](const auto& fault) { claims.problem(fault); });
        for (const Problem& denial : files_.faults().denials) {
            claims.unclear(denial.file, denial.cause);
        }
    }

    const System& system_;
    Files& files_;
    const Target& target_;
    const ReaderContext context_;
    SystemFinds finds_;
    Account& account_ = finds_.account;
    ReaderResult reading_; // what is not in the account yet
    TreeFiles trees_;
    std::vector<FoundText> texts_;
};

} // namespace

SystemFinds search_system(const System& system, const Target& target) {
    return SystemSearch(system, target).run();
}

TreePanels panels_of_system(const System& system, const Target& target) {
    return SystemSearch(system, target).read_trees();
}

} // namespace panelcheck::image
