#include "panelcheck/read/account/quoting.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/snapshot/connector_names.hpp"
#include "read/account/video_mode.hpp"

#include <fmt/format.h>

namespace panelcheck {

std::string excerpt(std::string_view text) {
    constexpr std::size_t max_bytes = 200;
    return std::string(text.substr(0, max_bytes)) + (text.size() > max_bytes ? "..." : "");
}

std::string quoted_name(std::string_view name) {
    const bool is_plain =
        name.find_first_of(":=?&;#|<>()`\"' \t\v\r\n") == std::string_view::npos &&
        name.find("//") == std::string_view::npos;
    return is_plain ? excerpt(name) : "...";
}

std::string quoted_option(std::string_view key, std::string_view value) {
    std::size_t length = 0;
    if (key == "video") {
        const std::size_t colon = value.find(':');
        const std::string_view output = value.substr(0, colon);
        length = colon != std::string_view::npos && is_output_name(output) &&
                         quoted_name(output) == output
                     ? colon + 1
                     : 0;
        length += parse_video_mode(value.substr(length, value.find(',', length) - length)).length;
    }
    return fmt::format("{}={}{}", key, excerpt(value.substr(0, length)),
                       length < value.size() ? "..." : "");
}

std::string without_cited_words(std::string_view cause) {
    const std::size_t first = cause.find('"');
    const std::size_t last = cause.rfind('"');
    if (first == last || parse_double(cause.substr(first + 1, last - first - 1))) {
        return excerpt(cause);
    }
    return fmt::format("{}...{}", cause.substr(0, first + 1), cause.substr(last));
}

} // namespace panelcheck
