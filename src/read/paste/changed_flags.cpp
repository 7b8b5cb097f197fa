// A hunk may change how a timing is sent, and show few of its values or none:
//
//     @@ -12,6 +12,7 @@
//         .vtotal = 480 + 10 + 3 + 32,
//     +   .flags = DRM_MODE_FLAG_INTERLACE,
//      };
#include "read/paste/changed_flags.hpp"

#include "panelcheck/base/comments.hpp"
#include "panelcheck/base/text.hpp"

#include <algorithm>
#include <span>

namespace panelcheck {
namespace {

constexpr std::string_view flag_separators = " \t|&~=;,()<>{}";
// What the reader of named values takes in, or what leaves the counts and the clock as they are.
constexpr std::string_view judged_flag_parts = "sync interlace dblscan doublescan vmode_double "
                                               "flags_de_ flags_pixdata_ -active";

struct HunkLine {
    int number = 0;
    char mark = ' ';
    std::string code; // in lower case, without comments
};

// A mail or a log may put the same before each line.
std::vector<std::vector<HunkLine>> hunks_of(std::string_view patch) {
    std::vector<std::vector<HunkLine>> hunks;
    std::size_t column = std::string_view::npos;
    int number = 0;
    for (const std::string_view line : split_lines(patch)) {
        ++number;
        const std::string_view rest = line.substr(std::min(column, line.size()));
        if (const std::size_t heading = line.find("@@ -"); heading != std::string_view::npos) {
            column = heading;
            hunks.emplace_back();
        } else if (rest.starts_with("diff ") || rest.starts_with("--- ") || trim(rest) == "--") {
            column = std::string_view::npos;
        } else if (!rest.empty() && !trim(rest.substr(1)).starts_with('*')) {
            hunks.back().push_back(
                {number, rest[0], ascii_lower(blank_c_comments(rest.substr(1)))});
        }
    }
    return hunks;
}

bool is_flag_of_a_mode(std::string_view word) {
    return holds_any(word, "drm_mode_flag_ display_flags_ fb_vmode_ fb_sync_");
}

// `is_by_a_timing` lets in the members whose names other structs have too.
bool sets_flags(std::string_view code, bool is_by_a_timing) {
    const auto words = split_words(code, flag_separators);
    if (words.empty() || is_among(words[0], "if else case return") ||
        code.find(" & ") != std::string_view::npos) {
        return false;
    }
    const bool is_property =
        holds_any(code, ";") &&
        is_among(words.size() > 1 && words[0] == "/delete-property/" ? words[1] : words[0],
                 "interlaced doublescan doubleclk hsync-active vsync-active de-active "
                 "pixelclk-active syncclk-active");
    return is_property || words[0] == ".vscan" || std::ranges::any_of(words, is_flag_of_a_mode) ||
           (is_by_a_timing && is_among(words[0], ".flags .vmode .sync"));
}

bool has_only_judged_flags(std::string_view code) {
    return std::ranges::all_of(split_words(code, flag_separators), [](std::string_view word) {
        return is_among(word, ".flags .vmode .sync 0 1") ||
               (holds_any(word, judged_flag_parts) &&
                (is_flag_of_a_mode(word) || !holds_any(word, "_")));
    });
}

// The lines between the braces around one, on the side after the patch. A range's are no block's.
std::span<const HunkLine> block_around(std::span<const HunkLine> hunk, std::size_t at) {
    constexpr std::size_t reach = 48;
    const auto is_edge = [&](std::size_t line) {
        return hunk[line].mark != '-' &&
               std::ranges::count(hunk[line].code, '{') != std::ranges::count(hunk[line].code, '}');
    };
    std::size_t first = at;
    std::size_t end = at + 1;
    while (first > 0 && at - first < reach && !is_edge(first - 1)) {
        --first;
    }
    while (end < hunk.size() && end - at < reach && !is_edge(end)) {
        ++end;
    }
    return hunk.subspan(first, end - first);
}

} // namespace

std::vector<NamedTiming> changed_flags_in(std::string_view patch,
                                          const std::vector<NamedTiming>& found) {
    std::vector<NamedTiming> parts;
    for (const std::vector<HunkLine>& hunk : hunks_of(patch)) {
        std::ptrdiff_t removed_depth = 0; // flags that go with all of their block change nothing
        for (std::size_t at = 0; at < hunk.size() && parts.size() <= most_named_timings; ++at) {
            const auto& [number, mark, code] = hunk[at];
            removed_depth =
                mark != '-'
                    ? 0
                    : std::max<std::ptrdiff_t>(removed_depth + std::ranges::count(code, '{') -
                                                   std::ranges::count(code, '}'),
                                               0);
            if ((mark != '+' && mark != '-') || removed_depth > 0 || !sets_flags(code, true)) {
                continue;
            }
            const std::span<const HunkLine> block = block_around(hunk, at);
            const auto shows = [&](std::string_view names) {
                return std::ranges::any_of(
                    block, [&](const HunkLine& line) { return holds_any(line.code, names); });
            };
            // The link to a camera or a bridge has polarities too.
            if (shows("remote-endpoint bus-width") ||
                !sets_flags(code, shows("sync_ _porch total _margin width_mm height_mm"))) {
                continue;
            }
            const auto timing = std::ranges::find_if(found, [&](const NamedTiming& named) {
                return named.line <= block.back().number && named.last_line >= block.front().number;
            });
            // A timing that is not whole is unknown already. A whole one that was not found is
            // a spare one of a tree's list.
            const bool is_accounted_for =
                timing != found.end()
                    ? mark == '-' || !timing->timing || has_only_judged_flags(code)
                    : shows("hactive") && shows("hsync-len") && shows("vsync-len");
            if (!is_accounted_for) {
                parts.push_back(
                    {.line = number,
                     .last_line = number,
                     .fault = timing != found.end()
                                  ? "the patch gives it a flag whose effect is not known"
                                  : "the patch changes its flags, and does not show "
                                    "all of its values"});
                break;
            }
        }
    }
    return parts;
}

} // namespace panelcheck
