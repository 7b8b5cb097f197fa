#include "panelcheck/timing/finder.hpp"

namespace panelcheck {

bool take_mark(std::string_view word, FoundMode& mode) {
    Timing& timing = mode.timing;
    const Polarity polarity =
        word.starts_with('+') || word.starts_with('p') ? Polarity::positive : Polarity::negative;
    if (is_among(word, "+hsync -hsync phsync nhsync")) {
        timing.hsync_polarity = polarity;
    } else if (is_among(word, "+vsync -vsync pvsync nvsync")) {
        timing.vsync_polarity = polarity;
    } else if (is_among(word, "interlace interlaced")) {
        timing.interlace = mode.shown.interlace = true;
    } else if (is_among(word, "doublescan dblscan")) {
        timing.doublescan = true;
    } else if (is_among(word, "* current")) {
        mode.current = true;
    } else if (is_among(word, "+ ! preferred +preferred")) {
        mode.preferred = true;
    } else if (word == "driver") {
        mode.driver = true;
    } else if (is_among(word, "userdef custom")) {
        mode.userdef = true;
    } else {
        return is_among(word, "composite csync +csync -csync flags type");
    }
    return true;
}

std::vector<FoundMode> find_next_modes(const Words& words, std::size_t from, Expect expect) {
    for (std::size_t at = from; at < words.size(); ++at) {
        if (words[at][0] < '0' || words[at][0] > '9') {
            continue;
        }
        if (auto whole = read_whole_timing(words, at, expect)) {
            return {std::move(*whole)};
        }
        if (expect != Expect::a_modeline) {
            if (auto partial = read_size_and_rates(words, at); !partial.empty()) {
                return partial;
            }
        }
    }
    return {};
}

} // namespace panelcheck
