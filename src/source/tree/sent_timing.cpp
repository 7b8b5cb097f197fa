#include "panelcheck/source/tree/sent_timing.hpp"

#include "panelcheck/panel/driver_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

bool has_compatible(const PanelNode& node, std::string_view name) {
    return std::ranges::count(node.compatibles, name) > 0;
}

GivenMode mode_of_tree(const PanelNode& node, const Timing& timing) {
    return {timing, "device-tree", "", "device tree node " + node.path};
}

GivenMode mode_of_driver(const std::string& model, const DriverTable& table) {
    return {default_mode(table), "kernel", "",
            fmt::format("{} timing{} that {} has for {}",
                        table.modes.size() > 1 ? "the default" : "the",
                        table.modes.size() > 1 ? fmt::format(" of the {}", table.modes.size()) : "",
                        table.citation(), model)};
}

SentTiming with_no_table(const PanelNode& node) {
    if (node.timing) {
        return {.modes = {mode_of_tree(node, *node.timing)}, .listed = {*node.timing}};
    }
    if (!node.fault.empty()) {
        return {.why_unknown = "what the panel gets in place of " + node.path + " is not known"};
    }
    if (node.model().empty() || has_compatible(node, "edp-panel")) {
        return {};
    }
    return {.why_unknown = fmt::format(
                "the timing of {} is up to its driver, and Linux's tables here do not have it; run "
                "`panelcheck --once` on the board, or give the driver's figures to "
                "`panelcheck check --panel MODEL --mode`",
                node.model().substr(0, 200))};
}

SentTiming with_table(const PanelNode& node, const std::string& model, const DriverTable& table) {
    SentTiming sent{.modes = {mode_of_driver(model, table)}, .listed = table.modes};
    if (!node.timing || !node.ranges) {
        return sent;
    }
    const std::string why = node.path.ends_with("/panel-timing")
                                ? why_override_is_rejected(table, *node.ranges)
                                : "the driver reads only a node called panel-timing";
    if (why.empty()) {
        sent = {.modes = {mode_of_tree(node, *node.timing)}, .listed = {*node.timing}};
        sent.modes.front().detail += ", which " + table.citation() + " accepts";
    } else if (has_compatible(node, "panel-lvds")) {
        sent.modes.push_back(mode_of_tree(node, *node.timing));
        sent.doubt =
            "panel-lvds and the panel's own driver both match it, and the first to load wins";
    } else if (without_polarity(*node.timing) != without_polarity(default_mode(table)) ||
               node.path.ends_with("/panel-timing")) {
        sent.facts.push_back(
            {"override-rejected",
             fmt::format("{} will not send {} ({}): {}; the panel gets the driver's own timing",
                         table.citation(), node.path, modeline_figures(*node.timing), why)});
    }
    return sent;
}

} // namespace

SentTiming sent_timing(const PanelNode& node, const Panel* table) {
    SentTiming sent = table != nullptr && table->kernel
                          ? with_table(node, table->model, *table->kernel)
                          : with_no_table(node);
    if (!node.fault.empty()) {
        sent.facts.push_back(
            {"setting-invalid", fmt::format("{} gives no timing: {}", node.path, node.fault)});
    }
    return sent;
}

bool seems_to_be(const PanelNode& node, const Panel* kernel_table, const Panel* table,
                 const Edid* edid) {
    if (table != nullptr && table->is_named_by(node.compatibles)) {
        return true;
    }
    const Timing timing = kernel_table != nullptr && kernel_table->kernel
                              ? default_mode(*kernel_table->kernel)
                              : node.timing.value_or(Timing{});
    if (edid != nullptr && !edid->timings.empty()) {
        return std::ranges::any_of(edid->timings,
                                   [&](const Timing& own) { return own.same_size(timing); });
    }
    return timing.hactive > 0 && table != nullptr &&
           some_figure(table->limits(Quantity::hactive)) == timing.hactive &&
           some_figure(table->limits(Quantity::vactive)) == timing.vactive;
}

} // namespace panelcheck
