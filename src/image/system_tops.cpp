#include "panelcheck/image/system_tops.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/image/fstab.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck::image {
namespace {

std::vector<Top> tops_in(const Partition& partition, Medium::Form form, Files& files) {
    const auto node_at = [&](const std::string& path) {
        return files.try_find(path).value_or(Root::Entry{}).node;
    };
    std::vector<Top> tops;
    for (const std::string& deployment : files.glob("/ostree/deploy/*/deploy/*")) {
        if (!files.has_folder(deployment)) {
            continue;
        }
        Top& top = tops.emplace_back(Top{&partition, node_at(deployment), deployment});
        for (const auto& [folder, source] : {std::pair<std::string, std::string>("/boot", "/boot"),
                                             {"/var", deployment + "/../../var"}}) {
            if (files.has_folder(source)) {
                top.mounts.emplace_back(folder, node_at(source));
            }
        }
    }
    // People pack the folder as often as what is in it.
    const std::vector<std::string> names = files.names_in("/");
    if (form == Medium::Form::archive && names.size() == 1 && !is_among(names[0], "usr boot") &&
        files.has_folder("/" + names[0] + "/etc")) {
        tops.push_back({&partition, node_at("/" + names[0])});
    }
    if (tops.empty() &&
        (partition.number == 0 || files.has_any("etc usr/lib nix/store gnu/store ostree/repo"))) {
        tops.push_back({&partition, partition.node});
    }
    return tops;
}

} // namespace

std::string folder_for(const Partition& partition) {
    return fmt::format("/partition-{}", partition.number);
}

bool is_folder(const Partition& partition) {
    return partition.node && partition.node->kind() == Kind::folder;
}

std::vector<Top> find_tops(const Medium& medium, Workspace& workspace, Evidence& evidence) {
    std::vector<Top> tops;
    std::vector<Mount> mounts;
    std::set<const Partition*> with_fstab;
    for (const Partition& partition : medium.partitions) {
        if (is_folder(partition)) {
            Files files(partition.node, workspace, evidence);
            std::ranges::move(tops_in(partition, medium.form, files), std::back_inserter(tops));
            for (Mount& mount : read_fstab(files)) {
                with_fstab.insert(&partition);
                mounts.push_back(std::move(mount));
            }
        }
    }
    // A partition for /usr/local has an etc too.
    std::erase_if(tops, [&](const Top& top) {
        return top.partition->number > 0 && top.shown_folder.empty() &&
               !with_fstab.contains(top.partition) &&
               std::ranges::any_of(mounts, [&](const Mount& mount) {
                   return !mount.folder.empty() && mount.names(*top.partition);
               });
    });
    for (Top& top : tops) {
        top.shown_folder.insert(
            0, top.partition == tops.front().partition ? "" : folder_for(*top.partition));
    }
    return tops;
}

} // namespace panelcheck::image
