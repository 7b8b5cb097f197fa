#include "panelcheck/image/device_tree/boards.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/image/lines.hpp"
#include "panelcheck/image/storage/magic.hpp"
#include "panelcheck/limits/panel_limits.hpp"
#include "panelcheck/source/tree/panel_nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace panelcheck::image {
namespace {

std::vector<PanelNode> all_panels(const DeviceTree& tree) {
    try {
        return panels_in(tree);
    } catch (const std::length_error& error) {
        throw StorageError(error.what());
    }
}

// A generic panel with no timing takes its EDID's.
bool bears_on_timing(const PanelNode& panel) {
    return panel.timing || !panel.fault.empty() || !panel.model().empty();
}

// What a board's merged tree says about displays.
struct Reading {
    struct Panel : PanelNode {
        std::string file; // the last that changed it
    };

    const Board* board = nullptr;
    std::vector<Panel> panels;
    Parameter bootargs;
    std::vector<Parameter> doubts;
    std::vector<Panel> backlit; // every panel with a PWM, with the last file that changed that
    bool has_one_panel = false;
    bool names_a_board = false; // a boot partition holds other data in this format too

    // Equal for boards on which the panel gets the same, but for backlights that all suit it.
    [[nodiscard]] std::string summary(const Bounds& suitable_hz) const {
        std::string text;
        for (const Panel& panel : backlit) {
            if (suitable_hz.side_broken_by(
                    {Quantity::pwm, panel.pwm_hz.value_or(0), Exactness::rounded_period})) {
                text += std::to_string(panel.pwm_hz.value_or(0)) + ';';
            }
        }
        for (const Panel& panel : panels) {
            text += panel.model() + panel.fault +
                    (panel.timing ? modeline_figures(*panel.timing) : "") + ';';
        }
        for (const std::string_view word : split_words(bootargs.value)) {
            text += word.starts_with("video=") || word.find("edid") != std::string_view::npos ? word
                                                                                              : "";
        }
        return text + (doubts.empty() ? "" : "?");
    }

    // The wanted nodes, each with the last file that changed that aspect of it.
    static std::vector<Panel> with_files(const std::vector<PanelNode>& nodes,
                                         const std::vector<Panel>& before, const std::string& file,
                                         auto is_wanted, auto aspect) {
        std::vector<Panel> now;
        for (const PanelNode& node : nodes) {
            if (std::invoke(is_wanted, node)) {
                const auto old = std::ranges::find(before, std::invoke(aspect, node), aspect);
                now.push_back({node, old != before.end() ? old->file : file});
            }
        }
        return now;
    }

    void take(const DeviceTree& tree, const std::string& file) {
        const std::vector<PanelNode> nodes = all_panels(tree);
        panels = with_files(nodes, panels, file, bears_on_timing, [](PanelNode node) {
            node.pwm_hz.reset();
            return node;
        });
        backlit = with_files(nodes, backlit, file, &PanelNode::pwm_hz, &PanelNode::pwm_hz);
        has_one_panel = nodes.size() == 1;
        const auto chosen = tree.root().child("chosen");
        if (const std::string line = chosen ? join(chosen->strings("bootargs"), " ") : "";
            line != bootargs.value) {
            bootargs = {line, {file}};
        }
    }
};

std::optional<Reading> read_board(const Board& board, Files& files, Evidence& evidence) {
    auto tree = board.tree.empty() ? std::nullopt : load_tree(board.tree, files, evidence);
    if (!tree && !board.tree.empty()) {
        return std::nullopt;
    }
    Reading reading{.board = &board, .names_a_board = !tree || tree->root().has("compatible")};
    std::vector<Reading::Panel> unmerged;
    try {
        if (tree) {
            reading.take(*tree, board.tree);
        }
        for (const auto& [path, is_for_many_boards] : board.overlays) {
            const auto overlay = load_tree(path, files, evidence);
            if (!overlay) {
                continue;
            }
            evidence.looked_at(path);
            const auto failure =
                tree ? tree->merge(*overlay) : "the board's tree is not in the image";
            if (tree && !failure) {
                reading.take(*tree, path);
                continue;
            }
            // An overlay that brings a whole panel can be read by itself.
            const std::vector<PanelNode> own = panels_to_judge(*overlay);
            for (const PanelNode& node : own) {
                unmerged.push_back({node, path});
            }
            if ((tree && !is_for_many_boards) ||
                (own.empty() && (!is_for_many_boards ||
                                 holds_any(overlay->bytes(), "panel timing hactive -porch")))) {
                reading.doubts.push_back(
                    {"the overlay cannot be merged: " + failure.value_or(""), {path}});
            }
        }
    } catch (const StorageError& error) {
        evidence.problem({board.tree, 0, error.what()});
        return std::nullopt;
    }
    reading.panels.insert(reading.panels.end(), unmerged.begin(), unmerged.end());
    std::ranges::copy_if(unmerged, std::back_inserter(reading.backlit),
                         [](const PanelNode& panel) { return panel.pwm_hz.has_value(); });
    return reading;
}

bool names_the_panel(const PanelNode& panel, const Target& target) {
    return target.is_named_by(panel.compatibles);
}

bool has_the_panels_size(const PanelNode& panel, const Target& target) {
    return panel.timing && target.has_size(panel.timing->hactive, panel.timing->vactive);
}

void apply_panel(const Reading::Panel& panel, const Target& target, Evidence& evidence) {
    const Place place{panel.file};
    if (panel.timing) {
        evidence.force(*panel.timing, "device-tree", place, "device tree node " + panel.path);
    } else if (!panel.fault.empty()) {
        const std::string message = fmt::format("{} gives no timing: {}", panel.path, panel.fault);
        evidence.invalid(place, message);
        evidence.not_judged(place,
                            "what the panel gets in place of " + panel.path + " is not known");
    }
    if (panel.model().empty()) {
        return;
    }
    evidence.named_panels.insert(panel.compatibles);
    if (!names_the_panel(panel, target)) {
        evidence.not_judged(
            place, fmt::format("the tree names another panel, {}, for which the kernel may send "
                               "a timing of its own; check the tree, and --panel",
                               excerpt(panel.model())));
    } else if (!panel.timing) {
        evidence.note(place, "the tree names this panel as " + excerpt(panel.model()) +
                                 " and forces no timing, so the kernel sends its own for it");
    }
}

// A board may have a second display, such as a small one for status.
void apply_reading(const Reading& reading, const Target& target, Evidence& evidence) {
    const auto seems_ours = [&](const PanelNode& panel) {
        return names_the_panel(panel, target) || has_the_panels_size(panel, target);
    };
    const bool has_ours = std::ranges::any_of(reading.panels, seems_ours);
    for (const Reading::Panel& panel : reading.panels) {
        if (!has_ours || seems_ours(panel)) {
            apply_panel(panel, target, evidence);
        } else {
            evidence.note(
                {panel.file},
                panel.path +
                    " is taken for another display, since the tree also has one like the panel");
        }
    }
    // Another product's backlight, or that of one of several nameless panels, may not be ours.
    for (const Reading::Panel& panel : reading.backlit) {
        const bool is_generic_and_ours =
            panel.model().empty() &&
            (seems_ours(panel) || (!has_ours && (panel.timing || reading.has_one_panel)));
        if (names_the_panel(panel, target) || is_generic_and_ours) {
            evidence.set_backlight(panel.pwm_hz.value_or(0), {panel.file});
        }
    }
    for (const Parameter& doubt : reading.doubts) {
        evidence.not_judged(doubt.place, doubt.value);
    }
}

// Those with a panel come first, as one of them is likely to be meant.
void list_candidates(std::vector<Reading>& readings, const Target& target, Evidence& evidence) {
    constexpr std::size_t most_listed = 12;
    std::ranges::stable_sort(readings, {}, [&](const Reading& reading) {
        const bool has_size = std::ranges::any_of(reading.panels, [&](const PanelNode& panel) {
            return has_the_panels_size(panel, target);
        });
        return has_size ? 0 : reading.panels.empty() ? 2 : 1;
    });
    std::string folder = folder_of(readings.front().board->shown());
    for (const Reading& reading : readings) {
        while (!is_within(reading.board->shown(), folder)) {
            folder = folder_of(folder);
        }
    }
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(readings.size(), most_listed); ++i) {
        names.push_back(excerpt(readings[i].board->shown().substr(folder.size() + 1)));
    }
    if (readings.size() > most_listed) {
        names.push_back(fmt::format("{} more", readings.size() - most_listed));
    }
    evidence.not_judged(
        {folder.empty() ? "/" : folder},
        fmt::format("{} device trees differ in their panels, and nothing chooses one; name the "
                    "board's with --dtb: {}",
                    readings.size(), join_as_list(names, "or")));
}

} // namespace

std::vector<PanelNode> panels_to_judge(const DeviceTree& tree) {
    std::vector<PanelNode> panels = all_panels(tree);
    std::erase_if(panels, std::not_fn(bears_on_timing));
    return panels;
}

std::optional<DeviceTree> load_tree(const std::string& path, Files& files, Evidence& evidence) {
    auto blob = files.read_binary(path);
    evidence.ledger[{files.try_find(path).value_or(Root::Entry{path}).real_path}].is_settled = true;
    if (blob && blob->find(device_tree_magic, device_tree_magic.size()) != std::string::npos &&
        holds_any(*blob, "hactive")) {
        evidence.not_judged({path},
                            "this file holds more than one tree; give each a file of its own");
    }
    try {
        return blob ? std::optional(DeviceTree(std::move(*blob))) : std::nullopt;
    } catch (const StorageError& error) {
        evidence.problem({path, 0, error.what()});
        return std::nullopt;
    }
}

std::vector<BootEntry> apply_boards(const std::vector<Board>& group, const Target& target,
                                    Files& files, Evidence& evidence) {
    std::vector<Reading> readings;
    for (const Board& board : group) {
        files.workspace().show("reading device trees", readings.size(), group.size());
        if (auto reading = read_board(board, files, evidence)) {
            readings.push_back(std::move(*reading));
        }
    }
    if (std::ranges::any_of(readings, &Reading::names_a_board)) {
        std::erase_if(readings, [](const Reading& reading) {
            return !reading.names_a_board && reading.panels.empty();
        });
    }
    // Trees of one name are one board's, for several kernels. Each of those may be booted.
    const auto differs = [&](auto aspect) {
        return std::ranges::any_of(readings, [&](const Reading& reading) {
            return aspect(reading) != aspect(readings.front());
        });
    };
    const bool are_many_boards =
        differs([](const Reading& reading) { return file_name_of(reading.board->shown()); });
    const Bounds suitable_hz =
        PanelLimits(target.table, nullptr).general()[Quantity::pwm].published;
    if (are_many_boards &&
        differs([&](const Reading& reading) { return reading.summary(suitable_hz); })) {
        list_candidates(readings, target, evidence);
        return {};
    }
    if (are_many_boards) {
        evidence.looked_at(fmt::format("{} more device trees, which give the panel the same",
                                       readings.size() - 1));
        readings.resize(1);
    }
    std::vector<BootEntry> entries;
    for (const Reading& reading : readings) {
        if (!reading.board->tree.empty()) {
            evidence.looked_at(reading.board->tree);
        }
        apply_reading(reading, target, evidence);
        const auto& [line, place] = reading.bootargs;
        if (!reading.board->has_own_command_line && !line.empty()) {
            entries.emplace_back().command_line.append(line, place);
        } else if (line.find("video=") != std::string::npos) {
            evidence.note(
                place,
                "its bootargs have no effect, as the boot entry's command line replaces them");
        }
    }
    return entries;
}

} // namespace panelcheck::image
