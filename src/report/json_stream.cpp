#include "panelcheck/report/json_stream.hpp"

#include "panelcheck/base/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace panelcheck {

JsonStream& JsonStream::text(std::string_view value) {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    raw("\"");
    for (;;) {
        const std::string_view plain(value.begin(),
                                     std::find_if_not(value.begin(), value.end(), is_plain));
        raw(plain);
        value.remove_prefix(plain.size());
        if (value.empty()) {
            return raw("\"");
        }
        const char* const start = value.data();
        const auto character = take_character(value);
        if (character && is_printable(*character)) {
            raw(*character < 0x80 ? "\\" : "").raw({start, value.data()});
        } else {
            raw(fmt::format("\\u{:04x}", static_cast<unsigned>(character.value_or(0xfffd))));
        }
    }
}

JsonStream& JsonStream::integer(long long value) {
    const fmt::format_int digits(value);
    return raw({digits.data(), digits.size()});
}

JsonStream& JsonStream::number(std::optional<double> value) {
    if (!value) {
        return raw("null");
    }
    const long long thousandths = std::llround(std::abs(*value) * 1000);
    raw(*value < 0 && thousandths > 0 ? "-" : "").integer(thousandths / 1000);
    const auto digit = [&](int unit) { return static_cast<char>('0' + thousandths / unit % 10); };
    const std::array<char, 4> fraction{'.', digit(100), digit(10), digit(1)};
    const std::string_view all(fraction.data(), fraction.size());
    return raw(all.substr(0, thousandths % 1000 == 0 ? 0 : all.find_last_not_of('0') + 1));
}

} // namespace panelcheck
