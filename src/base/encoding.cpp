#include "panelcheck/base/encoding.hpp"

#include "panelcheck/base/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace panelcheck {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
    const char* name;
    std::string_view byte_order_mark;
    std::size_t unit_bytes;
    std::size_t low_byte; // the place of an ASCII character's only byte that is not zero
};

// UTF-32 comes first because its little-endian mark begins with UTF-16's.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"UTF-32LE", "\xff\xfe\0\0"sv, 4, 0},
    {"UTF-32BE", "\0\0\xfe\xff"sv, 4, 3},
    {"UTF-16LE", "\xff\xfe"sv, 2, 0},
    {"UTF-16BE", "\xfe\xff"sv, 2, 1},
}};

// Without a mark, the sign of wide text is that most of its first units are ASCII.
bool looks_like(std::string_view bytes, const WideEncoding& encoding) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unit_bytes, 256);
    std::size_t ascii_units = 0;
    for (std::size_t i = 0; i < units; ++i) {
        const auto unit = bytes.substr(i * encoding.unit_bytes, encoding.unit_bytes);
        const auto zeros = static_cast<std::size_t>(std::count(unit.begin(), unit.end(), '\0'));
        ascii_units += unit[encoding.low_byte] != '\0' && zeros == unit.size() - 1 ? 1U : 0U;
    }
    return ascii_units * 2 > units;
}

std::string to_utf8(std::string_view bytes, const WideEncoding& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.name);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::string(bytes);
    }
    std::string text(bytes.size() * 2, '\0');
    char* in = const_cast<char*>(bytes.data()); // iconv only reads through it
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    while (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
           in_left >= encoding.unit_bytes) {
        in += encoding.unit_bytes;
        in_left -= encoding.unit_bytes;
        *out++ = '?';
        --out_left;
    }
    iconv_close(converter);
    text.resize(text.size() - out_left);
    return text;
}

const WideEncoding* wide_encoding_of(std::string_view bytes) {
    for (const WideEncoding& encoding : wide_encodings) {
        if (bytes.starts_with(encoding.byte_order_mark)) {
            return &encoding;
        }
    }
    if (bytes.find('\0') == std::string_view::npos) {
        return nullptr;
    }
    for (const WideEncoding& encoding : wide_encodings) {
        if (looks_like(bytes, encoding)) {
            return &encoding;
        }
    }
    return nullptr;
}

std::optional<std::string_view> plain_form(char32_t c) {
    if ((c >= 0x201c && c <= 0x201f) || c == 0xab || c == 0xbb || c == 0x2033) {
        return "\"";
    }
    if ((c >= 0x2018 && c <= 0x201b) || c == 0x2032) {
        return "'";
    }
    if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212) {
        return "-";
    }
    if (c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x3000) {
        return " ";
    }
    if ((c >= 0x200b && c <= 0x200f) || c == 0xad || c == 0x2060 || c == 0xfeff) {
        return "";
    }
    return std::nullopt;
}

} // namespace

std::optional<char32_t> take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) {
        return lead;
    }
    const std::size_t trailing = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc2 || lead > 0xf4 || text.size() < trailing) {
        return std::nullopt;
    }
    char32_t character = lead & (0x3fU >> trailing);
    for (const char byte : text.substr(0, trailing)) {
        if ((byte & 0xc0) != 0x80) {
            return std::nullopt;
        }
        character = character << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
    }
    constexpr std::array<char32_t, 4> least_for_length{0, 0x80, 0x800, 0x10000};
    const bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
    if (character < least_for_length.at(trailing) || character > 0x10ffff || is_surrogate) {
        return std::nullopt;
    }
    text.remove_prefix(trailing);
    return character;
}

std::string decode_text(std::string_view bytes) {
    const WideEncoding* const wide = wide_encoding_of(bytes);
    std::string text = wide != nullptr ? to_utf8(bytes, *wide) : std::string(bytes);
    constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
    while (text.starts_with(utf8_mark)) {
        text.erase(0, utf8_mark.size());
    }
    if (text.ends_with('\x1a')) { // DOS's end-of-file mark
        text.pop_back();
    }
    text = replace_all(replace_all(std::move(text), "\r\r\n", "\n"), "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
    return text;
}

std::string plain_punctuation(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
        return std::string(text);
    }
    std::string plain;
    plain.reserve(text.size());
    while (!text.empty()) {
        const char* const start = text.data();
        const auto character = take_character(text);
        const std::string_view original(start, text.data());
        plain += character ? plain_form(*character).value_or(original) : original;
    }
    return plain;
}

bool is_printable(char32_t c) {
    const bool is_control = c < 0x20 || (c >= 0x7f && c <= 0x9f);
    const bool steers_layout = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    const bool is_barred_from_xml = c == 0xfffe || c == 0xffff;
    return !is_control && !steers_layout && !is_barred_from_xml;
}

std::string printable(std::string_view text, bool ascii_only) {
    std::string safe;
    safe.reserve(text.size());
    while (!text.empty()) {
        const char* const start = text.data();
        const auto character = take_character(text);
        const std::string_view original(start, text.data());
        if (character && is_printable(*character) && (!ascii_only || *character < 0x80)) {
            safe += original;
            continue;
        }
        for (const char byte : original) {
            safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
        }
    }
    return safe;
}

std::string in_quotes(std::string_view text) {
    return '"' + replace_all(replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"") + '"';
}

} // namespace panelcheck
