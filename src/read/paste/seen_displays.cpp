#include "read/paste/seen_displays.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

constexpr std::size_t most_outputs = 1000;
constexpr std::size_t most_modes = 10'000;
constexpr std::size_t most_modes_per_output = 1000;
constexpr std::size_t most_modes_in_use = 32;

bool is_same(const FoundMode& a, const FoundMode& b) {
    return a.shown == b.shown && static_cast<const Mode&>(a) == b && a.name == b.name;
}

bool is_same(const ModeInUse& a, const ModeInUse& b) {
    return adjusted_timing(a) == adjusted_timing(b) && a.device == b.device &&
           is_same(a.requested, b.requested);
}

// A log repeats its modes at every probe. Gives the number of new ones.
template <typename Entry>
std::size_t add_new(std::vector<Entry>& items, std::vector<Entry>& more, std::size_t most) {
    const std::size_t before = items.size();
    for (Entry& item : more) {
        if (items.size() <= most &&
            std::ranges::none_of(items, [&](const Entry& old) { return is_same(old, item); })) {
            items.push_back(std::move(item));
        }
    }
    return items.size() - before;
}

void merge_properties(SeenOutput& output, SeenOutput& part) {
    // A second GPU may have a port of the same name that leads nowhere.
    if (part.is_connected == false && output.is_connected == true) {
        part.connector = {};
    }
    for (const auto text : {&Connector::type, &Connector::driver, &Connector::scaling_mode}) {
        if (!(part.connector.*text).empty()) {
            output.connector.*text = part.connector.*text;
        }
    }
    output.connector.vrr_capable |= part.connector.vrr_capable;
    output.connector.shows_vrr_capable |= part.connector.shows_vrr_capable;
    output.connector.vrr_enabled |= part.connector.vrr_enabled;
    output.connector.is_link_bad |= part.connector.is_link_bad;
    output.is_emulated |= part.is_emulated;
    output.has_whole_list |= part.has_whole_list;
    output.garbled_line = output.garbled_line > 0 ? output.garbled_line : part.garbled_line;
    // Whatever it once showed was sent, though it was unplugged or switched off later.
    for (const auto state : {&SeenOutput::is_connected, &SeenOutput::is_lit}) {
        if (part.*state && !(output.*state).value_or(false)) {
            output.*state = part.*state;
        }
    }
    output.screen = part.screen.hactive > 0 ? part.screen : output.screen;
    if (output.edid.bytes().size() < part.edid.bytes().size()) {
        output.edid = std::move(part.edid);
        output.edid_line = part.edid_line;
    }
}

// Some programs show only the first block.
bool are_other_edids(const Bytes& a, const Bytes& b) {
    const auto [end_a, end_b] = std::ranges::mismatch(a, b);
    return end_a != a.end() && end_b != b.end();
}

// Xorg names the mode that it sets, and in a later session the name may stand for another.
bool is_other_session(const SeenOutput& output, const SeenOutput& part) {
    const auto initial = std::ranges::find_if(output.in_use, &ModeInUse::is_initial);
    return initial != output.in_use.end() && !output.listed.empty() &&
           std::ranges::any_of(part.listed, [&](const FoundMode& mode) {
               return mode.syntax == ModeSyntax::xorg_log &&
                      (mode.preferred || mode.name == initial->requested.name) &&
                      std::ranges::none_of(
                          output.listed, [&](const FoundMode& old) { return is_same(old, mode); });
           });
}

} // namespace

void SeenDisplays::add(SeenOutput part, int line) {
    const auto require = [&](std::size_t count, std::size_t most, const char* what) {
        if (count > most) {
            refuse(line, most, what);
        }
    };
    if (part.is_emulated) {
        part.listed.clear();
    }
    if (part.is_emulated || part.is_lit == false) {
        part.in_use.clear();
    }
    if (const auto panel = panel_by_type_.find(part.name);
        part.is_named_by_type && panel != panel_by_type_.end()) {
        part.name = panel->second;
    }
    if (output_line == 0 && !part.name.empty() && part.is_connected != false &&
        (part.is_connected || part.is_lit == true || !part.listed.empty() ||
         !part.in_use.empty())) {
        output_line = line;
    }
    SeenOutput* output = &loose;
    if (!part.name.empty()) {
        const auto [latest, is_new] = latest_by_name_.try_emplace(part.name);
        const bool starts_anew = !is_new && is_other_session(outputs[latest->second], part);
        if (starts_anew && part.edid.empty()) {
            part.edid = outputs[latest->second].edid;
        }
        if (is_new || starts_anew ||
            are_other_edids(outputs[latest->second].edid.bytes(), part.edid.bytes())) {
            latest->second = outputs.size();
            const std::string type = ascii_lower(connector_type_of(part.name));
            const std::string_view known = connector_type_named(type);
            outputs.push_back(
                {.name = part.name,
                 .connector = {.type = std::string(known.empty() ? "Unknown" : known)}});
            require(outputs.size(), most_outputs, "outputs in one file");
        }
        output = &outputs[latest->second];
    }
    merge_properties(*output, part);
    modes_ += add_new(output->listed, part.listed, most_modes_per_output) +
              add_new(output->asked, part.asked, most_modes_per_output) +
              add_new(output->in_use, part.in_use, most_modes_in_use);
    require(output->listed.size() + output->asked.size(), most_modes_per_output,
            "modes for one output");
    require(output->in_use.size(), most_modes_in_use, "modes in use on one output");
    require(modes_, most_modes, "modes in one file");
    if (output->connector.is_internal() && output->has_modes()) {
        panel_by_type_.try_emplace(output->connector.type, output->name);
    }
}

void SeenDisplays::add(StrayMode stray) {
    if (std::ranges::none_of(strays, [&](const StrayMode& old) {
            return is_same(old.mode, stray.mode) && old.output == stray.output;
        })) {
        strays.push_back(std::move(stray));
    }
    if (strays.size() > most_modes_per_output + most_modes_in_use) {
        refuse(strays.back().mode.line, most_modes_per_output, "modes outside any list");
    }
}

void SeenDisplays::refuse(int line, std::size_t most, std::string_view what) const {
    throw InputError({file_, line, fmt::format("more than {} {}", most, what)});
}

} // namespace panelcheck
