#include "panelcheck/source/paste/number_tokens.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace panelcheck {
namespace {

int digit_value(char c) {
    if (c >= '0' && c <= '9') {
        return c - '0';
    }
    const int lower = c | 0x20;
    return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : -1;
}

bool is_hex(std::string_view digits) {
    return !digits.empty() && std::all_of(digits.begin(), digits.end(), [](char c) {
        return digit_value(c) >= 0 && digit_value(c) < 16;
    });
}

Token make_token(std::string_view word, int line) {
    for (const std::string_view mark : {"0x", "0X", "x"}) {
        if (word.starts_with(mark) && is_hex(word.substr(mark.size()))) {
            return {word.substr(mark.size()), line, true};
        }
    }
    if (word.size() == 3 && (word[2] | 0x20) == 'h' && is_hex(word.substr(0, 2))) {
        return {word.substr(0, 2), line, true};
    }
    return {word, line, false};
}

// Where a C comment that starts here ends. Only one after white space or a comma counts: the text
// column of a dump may hold anything, and is left to the layout.
std::size_t end_of_comment(std::string_view line, std::size_t at) {
    const std::string_view rest = line.substr(at);
    if (rest.starts_with("//") && at > 0 &&
        std::string_view(" \t,").find(line[at - 1]) != std::string_view::npos &&
        trim(line.substr(0, at)).ends_with(',')) {
        return line.size();
    }
    if (rest.starts_with("/*")) {
        constexpr std::size_t longest_comment = 200;
        const std::size_t close = rest.substr(0, longest_comment).find("*/", 2);
        return close == std::string_view::npos ? at : at + close + 2;
    }
    return at;
}

void tokenize_line(std::string_view line, int number, std::vector<Token>& tokens) {
    const std::size_t count_before = tokens.size();
    for (std::size_t at = 0; at < line.size();) {
        std::size_t end = at;
        while (end < line.size() && digit_value(line[end]) >= 0) {
            ++end;
        }
        if (end > at) {
            tokens.push_back(make_token(line.substr(at, end - at), number));
        } else {
            end = std::max(at + 1, end_of_comment(line, at));
        }
        at = end;
    }
    if (tokens.size() == count_before && std::count(line.begin(), line.end(), '*') == 1 &&
        line.find('/') == std::string_view::npos) {
        tokens.push_back({"*", number, false});
    }
}

} // namespace

std::vector<Token> tokenize(std::string_view text) {
    std::vector<Token> tokens;
    for (int number = 1; !text.empty(); ++number) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        tokenize_line(text.substr(0, end), number, tokens);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return tokens;
}

std::optional<std::uint32_t> value_of(const Token& token, int radix) {
    std::uint32_t value = 0;
    const char* const end = token.digits.data() + token.digits.size();
    const auto result =
        std::from_chars(token.digits.data(), end, value, token.marked_hex ? 16 : radix);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

bool Notation::can_read(const Token& token) const {
    if (unit_bytes == 0) {
        return is_hex(token.digits);
    }
    const auto value = value_of(token, radix);
    return value && (unit_bytes == 4 || *value >> (8 * unit_bytes) == 0);
}

Bytes Notation::read(std::span<const Token> tokens) const {
    Bytes bytes;
    int high_digit = -1;
    for (const Token& token : tokens) {
        if (unit_bytes > 0) {
            const std::uint32_t value = value_of(token, radix).value_or(0);
            for (int i = 0; i < unit_bytes; ++i) {
                bytes.push_back(static_cast<std::uint8_t>(value >> (8 * i)));
            }
            continue;
        }
        if (token.marked_hex && token.digits.size() == 1 && high_digit < 0) {
            high_digit = 0; // 0x6 is a byte
        }
        for (const char digit : token.digits.substr(0, 2 * max_edid_bytes)) {
            if (high_digit < 0) {
                high_digit = digit_value(digit);
            } else {
                bytes.push_back(static_cast<std::uint8_t>(high_digit * 16 + digit_value(digit)));
                high_digit = -1;
            }
        }
    }
    return bytes;
}

std::optional<Notation> header_notation(std::span<const Token> tokens) {
    constexpr std::array<Notation, 9> notations{
        {{16, 0}, {16, 1}, {16, 2}, {16, 4}, {8, 1}, {8, 2}, {10, 1}, {10, 2}, {8, 4}}};
    // In every notation the header has 0xff in its first or second number. This test is cheap, and
    // spares the others for nearly all tokens.
    const auto holds_ones = [](const Token& token) {
        constexpr std::array marks{"f", "F", "77", "255", "65"};
        const std::string_view start = token.digits.substr(0, 12);
        return std::any_of(marks.begin(), marks.end(), [&](const char* mark) {
            return start.find(mark) != std::string_view::npos;
        });
    };
    const auto first_few = tokens.first(std::min<std::size_t>(tokens.size(), 3));
    if (tokens.empty() ||
        std::string_view("0fF136").find(tokens[0].digits[0]) == std::string_view::npos ||
        std::none_of(first_few.begin(), first_few.end(), holds_ones)) {
        return std::nullopt;
    }
    for (const Notation& notation : notations) {
        for (std::size_t count = 1; count <= std::min(tokens.size(), 2 * edid_header.size()) &&
                                    notation.can_read(tokens[count - 1]);
             ++count) {
            const Bytes bytes = notation.read(tokens.first(count));
            const std::size_t compared = std::min(bytes.size(), edid_header.size());
            if (!std::equal(
                    edid_header.begin(), edid_header.begin() + compared, bytes.begin(),
                    [](char a, std::uint8_t b) { return static_cast<std::uint8_t>(a) == b; })) {
                break;
            }
            if (compared == edid_header.size()) {
                return notation;
            }
        }
    }
    return std::nullopt;
}

} // namespace panelcheck
