// xrandr, with or without --props and --verbose:
//
//   eDP-1 connected primary 1920x1080+0+0 (normal left inverted) 344mm x 193mm
//           EDID:
//                   00ffffffffffff00...
//           scaling mode: Full aspect
//      1920x1080     60.02*+  48.01
//     1920x1080 (0x47) 138.700MHz +HSync -VSync *current +preferred
//           h: width  1920 start 1968 end 2000 total 2080 skew    0 clock  66.68KHz
//           v: height 1080 start 1083 end 1088 total 1111           clock  60.02Hz
#include "read/formats/paste_readers.hpp"
#include "read/listing/properties.hpp"

namespace panelcheck {
namespace {

// The word that gives an output's place on the desktop, if it has one.
std::size_t xrandr_geometry(const PastedText& text, std::size_t name) {
    const std::size_t at = name + (text[name + 2] == "connection" ? 3 : 2);
    return text[at] == "primary" ? at + 1 : at;
}

bool is_on_desktop(const PastedText& text, std::size_t name) {
    const std::size_t at = xrandr_geometry(text, name);
    return size_in(text[at]) && text[at + 1] == "+";
}

bool is_whole_xrandr_heading(const PastedText& text, std::size_t name) {
    return is_on_desktop(text, name) || text[xrandr_geometry(text, name)] == "normal";
}

// A driver may call an output anything.
bool is_xrandr_heading(const PastedText& text, std::size_t at) {
    if (!text.says(at + 1, "connected|disconnected|unknown")) {
        return false;
    }
    const int signs = (text.starts_line(at) ? 1 : 0) + (text.output_at(at, true).empty() ? 0 : 1) +
                      (is_whole_xrandr_heading(text, at) ? 1 : 0);
    return signs >= 2;
}

SeenOutput xrandr_output(const PastedText& text, Passage block) {
    const std::size_t name = block.first;
    SeenOutput output{.name = std::string(text.written(name, name).substr(0, longest_mode_name)),
                      .heading = {name, name + 2}};
    output.is_connected = text[name + 1] != "disconnected";
    if (is_whole_xrandr_heading(text, name)) {
        output.is_lit = is_on_desktop(text, name);
        output.screen = size_in(text[xrandr_geometry(text, name)]).value_or(SizeAndRate{});
    }
    // After its last output, xrandr lists the modes that have none, always in full.
    for (const FoundMode& mode : text.modes_in(block)) {
        if (mode.syntax == ModeSyntax::xrandr ||
            (mode.syntax == ModeSyntax::row_of_rates && output.is_connected == true)) {
            output.list(mode);
        }
    }
    if (output.is_lit == true && !output.listed.empty() && output.in_use.empty()) {
        output.garbled_line = text.line(name);
    }
    // grep may have picked out the headings and the mode in use. That leaves a row with all the
    // rates of its size, but no property.
    const bool is_closed =
        !output.listed.empty() && output.is_lit == true && is_xrandr_heading(text, block.end);
    const bool has_rows = is_closed && output.listed.front().syntax == ModeSyntax::row_of_rates;
    block.end = output.listed.empty() ? block.end : output.listed.front().first_word;
    if (const std::size_t at = text.find(block, "edid");
        block.holds(at) && text.starts_line(at) && output.is_connected == true) {
        output.edid_label = at;
    }
    output.has_whole_list = has_rows || (is_closed && output.edid_label);
    read_properties(
        text, block, [](const PastedText&, Passage rest) { return rest.first; }, output);
    if (text.has(block, "connectortype panel")) { // NVIDIA calls a panel DP-0
        output.connector.type = "eDP";
    }
    output.is_emulated = text[name].starts_with("xwayland") || text.has(block, "randr emulation");
    return output;
}

} // namespace

TextClaims read_xrandr(const PastedText& text) {
    constexpr std::string_view screen = "screen # minimum";
    TextClaims claims;
    bool is_xwayland = false;
    for (const Passage block : text.blocks([&](std::size_t at) {
             return is_xrandr_heading(text, at) || text.says(at, screen);
         })) {
        if (text.says(block.first, screen)) {
            is_xwayland = text[block.first + 3] == "16" && text.has(block, "maximum 32767");
        } else {
            SeenOutput output = xrandr_output(text, text.about_one_output(block, block.first));
            output.is_emulated |= is_xwayland && output.is_connected == true;
            claims.add(std::move(output));
        }
    }
    return claims;
}

} // namespace panelcheck
