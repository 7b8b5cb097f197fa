// The listings of Wayland's compositors, which share a layout: a heading with the output's name,
// and under it sizes with rates, of which one is marked.
//
//   Output eDP-1 'Maker'                     swaymsg, niri
//     Current mode: 1920x1080 @ 60.020 Hz
//   eDP-1 "Maker"                            wlr-randr
//       1920x1080 px, 60.020000 Hz (preferred, current)
//   Monitor eDP-1 (ID 0):                    hyprctl
//           1920x1080@60.02000 at 0x0
//   Output: 1 eDP-1 enabled connected Modes: 0:1920x1080@60*! 1:1920x1080@48      kscreen-doctor
//
// gdctl has "is-current ⇒ yes" on a line after the mode, and wayland-info has "flags: current".
#include "read/formats/paste_readers.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

bool is_compositor_heading(const PastedText& text, std::size_t at) {
    if (text.output_at(at, text.says(at - 2, "output #") || text[at - 1] == "output").empty()) {
        return false;
    }
    const Passage line = text.line_of(at);
    const bool is_json = text.gap_after(at - 1).starts_with("\":");
    return !is_json && (text.starts_line(at) || text.says(at - 1, "output|monitor|name") ||
                        text.says(at - 2, "output #") ||
                        (text[line.first] == "output" && text.outputs_in(line).front() == at));
}

// A row has no more before it than a number or a label. A sentence after the list is no row.
bool is_compositor_row(const PastedText& text, std::size_t at, std::size_t last_row_end) {
    constexpr std::size_t most_words = 3;
    if (text.integer(at - 1) && text.gap_after(at - 1) == "\n") {
        return false; // its width may have been folded in two
    }
    for (const std::size_t mode = at; mode - at <= most_words; --at) {
        if (text.starts_line(at) || at == last_row_end ||
            text.says(at - 1, "modes|availablemodes") || text.says(at - 2, "current mode")) {
            return true;
        }
        if (!text.integer(at - 1) && !text.says(at - 1, "mode|id|width")) {
            return false;
        }
    }
    return false;
}

std::optional<bool> compositor_says_lit(const PastedText& text, Passage block) {
    for (std::size_t at = block.first; at < block.end; ++at) {
        const bool is_on_heading =
            text.on_one_line(block.first, at) && (at == block.first + 1 || text.ends_line(at));
        if (text.says(at, "enabled|disabled|inactive") && (is_on_heading || text.starts_line(at))) {
            return (text[at] == "enabled") != text.says(at + 1, "no|false");
        }
    }
    return std::nullopt;
}

SeenOutput compositor_output(const PastedText& text, Passage block) {
    constexpr std::size_t most_words_to_status = 4;
    const std::size_t name = block.first;
    SeenOutput output{.name = text.output_at(name, true),
                      .heading = block.from(name, most_words_to_status)};
    const auto modes = text.modes_in(block);
    std::size_t last_row_end = 0;
    for (auto mode = modes.begin(); mode != modes.end(); ++mode) {
        if (mode->syntax != ModeSyntax::size_and_rate || mode->describes_edid ||
            !is_compositor_row(text, mode->first_word, last_row_end)) {
            continue;
        }
        last_row_end = mode->end_word;
        const Passage after{mode->end_word,
                            mode + 1 != modes.end() ? mode[1].first_word : block.end};
        if (text.says(mode->first_word - 2, "current mode")) {
            output.in_use.push_back({*mode});
        } else if (text.has(after, "is-current yes") ||
                   text.says(after.first - 1, "hz flags current")) {
            output.listed.push_back(*mode);
            output.in_use.push_back({*mode});
        } else {
            output.list(*mode);
        }
    }
    if (const std::size_t at = text.find(output.heading, "connected|disconnected");
        block.holds(at)) {
        output.is_connected = text[at] == "connected";
    }
    output.is_lit = compositor_says_lit(text, block);
    // hyprctl ends on its list, but has that on one line.
    const std::size_t label = text.find(block, "modes|availablemodes");
    output.has_whole_list =
        label < last_row_end &&
        text.starts_line(label - (text[label - 1] == "available" ? 1 : 0)) &&
        (text[label] == "availablemodes" ||
         text.has({last_row_end, block.end}, "position|geometry|transform|scale"));
    return output;
}

} // namespace

TextClaims read_compositors(const PastedText& text) {
    TextClaims claims;
    // A description may repeat the name, and a wrapped line may start with that.
    std::size_t last = text.size();
    const auto is_heading = [&](std::size_t at) {
        const bool is_new =
            (text[at] != text[last] || at - last > 8) && is_compositor_heading(text, at);
        last = is_new ? at : last;
        return is_new;
    };
    for (Passage block : text.blocks(is_heading)) {
        block = text.about_one_output(block, block.first);
        block.end = std::min(block.end, text.find(block, "connectors|crtcs|edid-decode"));
        if (SeenOutput output = compositor_output(text, block);
            output.has_modes() || output.is_lit) {
            claims.add(std::move(output));
        }
    }
    return claims;
}

} // namespace panelcheck
