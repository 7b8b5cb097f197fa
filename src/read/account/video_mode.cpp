#include "read/account/video_mode.hpp"

#include "panelcheck/base/text.hpp"

namespace panelcheck {
namespace {

bool take_mode_letter(std::string_view& text, char letter) {
    const bool is_there = text.starts_with(letter);
    text.remove_prefix(is_there ? 1 : 0);
    return is_there;
}

std::optional<int> take_mode_number(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    const auto number = parse_int(digits);
    return number <= max_timing_count ? number : std::nullopt;
}

} // namespace

VideoMode parse_video_mode(std::string_view whole) {
    std::string_view text = whole;
    const auto width = take_mode_number(text);
    const auto height = take_mode_letter(text, 'x') ? take_mode_number(text) : std::nullopt;
    if (!width || !height) {
        return {};
    }
    VideoMode mode{.request = {.width = *width, .height = *height}};
    const auto goes_on_if = [&](bool is_right) {
        mode.is_mistyped |= !is_right;
        mode.length = mode.is_mistyped ? mode.length : whole.size() - text.size();
    };
    while (text.starts_with('M') || text.starts_with('R')) {
        (text.front() == 'M' ? mode.cvt : mode.reduced) = true;
        text.remove_prefix(1);
    }
    goes_on_if(true);
    // The kernel stops at a mistake, and keeps what it has read by then. Only one that stands
    // between the size and a depth or a rate loses it the size.
    constexpr std::string_view switches = "imeDd";
    const bool has_more = text.find('@') != std::string_view::npos || text.starts_with('-');
    mode.is_ignored = has_more ? !text.starts_with('-') && !text.starts_with('@')
                               : text.find_first_not_of(switches) != std::string_view::npos;
    goes_on_if(!mode.is_ignored && (!take_mode_letter(text, '-') || take_mode_number(text)));
    if (const std::size_t at = text.find('@'); at != std::string_view::npos) {
        text.remove_prefix(at + 1);
        mode.refresh_hz = take_mode_number(text);
        mode.request.refresh_millihz = mode.refresh_hz.value_or(60) * 1000;
        goes_on_if(at == 0 && mode.refresh_hz);
    }
    const std::string_view read =
        mode.is_mistyped ? "" : text.substr(0, text.find_first_not_of(switches));
    text.remove_prefix(read.size());
    goes_on_if(text.empty());
    mode.request.interlace = read.find('i') != std::string_view::npos;
    mode.request.margins = read.find('m') != std::string_view::npos;
    mode.switches_off = !mode.is_mistyped && read.find('d') != std::string_view::npos;
    return mode;
}

} // namespace panelcheck
