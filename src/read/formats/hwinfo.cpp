// hwinfo --monitor. It describes each monitor's EDID, and makes up a monitor where it finds none:
//
//   33: None 00.0: 10002 LCD Monitor
//     Resolution: 1920x1080@60Hz
//     Detailed Timings #0:
//        Horizontal: 1920 1968 2000 2080 (+48 +80 +160) +hsync
//          Vertical: 1080 1083 1088 1111 (+3 +8 +31) -vsync
//       Frequencies: 138.70 MHz, 66.68 kHz, 60.02 Hz
#include "read/formats/paste_readers.hpp"

#include <algorithm>

namespace panelcheck {

TextClaims read_hwinfo(const PastedText& text) {
    TextClaims claims;
    for (const Passage block :
         text.blocks([&](std::size_t at) { return text.says(at, "hardware class"); })) {
        for (const FoundMode& mode : text.modes_in(block)) {
            if (text[block.first + 2] == "monitor" && text[mode.first_word - 1] == "resolution" &&
                text.starts_line(mode.first_word - 1) && mode.syntax == ModeSyntax::size_and_rate) {
                claims.no_effect(mode, "it is only what a monitor takes");
            }
        }
    }
    SeenOutput panel;
    for (const auto& [named, mode] : text.named_modes()) {
        if (named.values.has("frequencies") && mode.is_whole) {
            panel.asked.push_back(mode);
        }
    }
    // Timings of one size are one panel's. With several, the text does not say which is.
    if (std::ranges::all_of(panel.asked, [&](const FoundMode& mode) {
            return mode.timing.same_size(panel.asked.front().timing);
        })) {
        claims.add(std::move(panel));
    }
    return claims;
}

std::optional<std::string> why_hwinfo_shows_no_panel(std::string_view text) {
    if (text.find("Hardware Class: monitor") == std::string_view::npos) {
        return std::nullopt;
    }
    return std::string(text.find("Generic Monitor") != std::string_view::npos
                           ? "hwinfo found no EDID, and made up this Generic Monitor"
                           : "hwinfo shows no timing for this monitor") +
           "; paste `xrandr --verbose`, `modetest` or `panelcheck capture`";
}

} // namespace panelcheck
