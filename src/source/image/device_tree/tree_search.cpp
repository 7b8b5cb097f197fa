#include "panelcheck/source/image/device_tree/tree_search.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/source/image/device_tree/device_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace panelcheck::image {
namespace {

struct TreeFile {
    std::string path;
    DeviceTree tree;
};

std::optional<TreeFile> load(const std::string& path, Files& files, Evidence& evidence) {
    const auto blob = files.read_binary(path);
    if (!blob) {
        return std::nullopt;
    }
    try {
        return TreeFile{path, read_device_tree(*blob)};
    } catch (const std::invalid_argument& error) {
        evidence.problem({path, 0, error.what()});
        return std::nullopt;
    }
}

void force(const std::string& path, const PanelTimingNode& node, Evidence& evidence) {
    if (node.timing) {
        evidence.force(*node.timing, "device-tree", {path}, "device tree node " + node.path);
    } else {
        evidence.invalid({path}, fmt::format("{} gives no timing: {}", node.path, node.fault));
    }
}

// Says whether the entry's base tree is in the image.
bool apply_named(const BootEntry& entry, Files& files, Evidence& evidence) {
    bool has_base = false;
    std::optional<TreeFile> last_with_panel; // an overlay's timing replaces the base's
    for (const Parameter& named : entry.device_trees) {
        const std::vector<std::string> paths = files.locate(named.value, named.place.file);
        if (paths.empty()) {
            evidence.not_judged(named.place,
                                "the device tree " + excerpt(named.value) + " is not in the image");
        } else if (auto file = load(paths.front(), files, evidence)) {
            files.looked_at(file->path);
            has_base = has_base || !file->path.ends_with(".dtbo");
            if (!file->tree.panels.empty()) {
                last_with_panel = std::move(file);
            }
        }
    }
    if (!last_with_panel) {
        return has_base;
    }
    const auto& [path, tree] = *last_with_panel;
    for (const PanelTimingNode& node : tree.panels) {
        if (!node.timing && node.path.find("/__overlay__/") != std::string::npos) {
            evidence.not_judged({path}, node.path + " changes only a part of a timing");
        } else {
            force(path, node, evidence);
        }
    }
    return has_base;
}

std::string bare_model(std::string_view model) {
    std::string bare = fold_name(model);
    std::erase_if(bare,
                  [](char letter) { return letter == '.' || letter == '-' || letter == '_'; });
    return bare;
}

// "auo,b156xtt01" names B156XTT01.1.
bool names_model(const std::string& compatible, const Target& target) {
    constexpr std::size_t shortest_model = 6;
    const std::string named = bare_model(compatible.substr(compatible.find(',') + 1));
    std::vector<std::string> models = target.edid ? target.edid->text : std::vector<std::string>{};
    if (target.table != nullptr) {
        models.push_back(target.table->model);
    }
    return std::any_of(models.begin(), models.end(), [&](const std::string& model) {
        const std::string own = bare_model(model);
        return std::min(own.size(), named.size()) >= shortest_model &&
               (own.starts_with(named) || named.starts_with(own));
    });
}

bool seems_to_be_target(const PanelTimingNode& node, const Target& target) {
    bool names_other_model = false;
    for (const std::string& compatible : node.compatible) {
        if (names_model(compatible, target)) {
            return true;
        }
        names_other_model = names_other_model || compatible.find(',') != std::string::npos;
    }
    return !names_other_model && node.timing &&
           target.has_size(node.timing->hactive, node.timing->vactive);
}

void apply_found(const Target& target, Files& files, Evidence& evidence) {
    std::vector<std::string> paths = files.search_below({"/boot", "/efi"}, ".dtb");
    if (paths.empty()) {
        paths = files.search_below(
            {"/usr/lib/linux-image-*", "/usr/lib/modules/*/dtb", "/usr/lib/firmware/*/device-tree"},
            ".dtb");
    }
    std::vector<TreeFile> trees;
    std::set<std::string> boards;
    for (const std::string& path : paths) {
        if (auto file = load(path, files, evidence)) {
            boards.insert(file->tree.board);
            trees.push_back(std::move(*file));
        }
    }
    // A distribution's kernel comes with the trees of hundreds of boards.
    constexpr std::size_t most_listed = 20;
    std::size_t unlisted = 0;
    std::vector<std::string> left_out;
    for (const auto& [path, tree] : trees) {
        bool is_listed = trees.size() <= most_listed;
        for (const PanelTimingNode& node : tree.panels) {
            if (boards.size() == 1 || seems_to_be_target(node, target)) {
                force(path, node, evidence);
                is_listed = true;
            } else {
                left_out.push_back(path);
            }
        }
        if (is_listed) {
            files.looked_at(path);
        }
        unlisted += is_listed ? 0 : 1;
    }
    if (unlisted > 0) {
        files.looked_at(fmt::format("{} more device trees", unlisted));
    }
    if (!left_out.empty()) {
        evidence.not_judged(
            {left_out.front()},
            fmt::format("the image has device trees for {} boards and no boot entry "
                        "names one; panel timings that seem to be for other panels "
                        "are left out ({}, this one among them)",
                        boards.size(), left_out.size()));
    }
}

} // namespace

void apply_device_trees(const std::vector<BootEntry>& entries, const Target& target, Files& files,
                        Evidence& evidence) {
    bool is_any_named = false;
    for (const BootEntry& entry : entries) {
        is_any_named = apply_named(entry, files, evidence) || is_any_named;
    }
    if (!is_any_named) {
        apply_found(target, files, evidence);
    }
}

} // namespace panelcheck::image
