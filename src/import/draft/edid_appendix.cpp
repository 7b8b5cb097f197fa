#include "panelcheck/import/draft/edid_appendix.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/layout.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

namespace panelcheck {
namespace {

using Words = std::span<const std::string_view>;

// How far a byte's value can be trusted.
enum class Trust : std::uint8_t { none, hex_alone, binary_alone, two_columns };

struct ReadByte {
    int value = 0;
    Trust trust = Trust::none;
    int line = 0;
};

using Block = std::array<ReadByte, edid_block_bytes>;

std::optional<int> byte_in(std::string_view word, int base) {
    if (base == 16) {
        word.remove_prefix(word.starts_with("0x") || word.starts_with("0X") ? 2 : 0);
        word.remove_suffix(word.ends_with('h') || word.ends_with('H') ? 1 : 0);
    }
    const std::size_t most_digits = base == 2 ? 8 : base == 10 ? 3 : 2;
    if (word.empty() || word.size() > most_digits || (base == 2 && word.size() < most_digits)) {
        return std::nullopt;
    }
    std::string digits(word);
    std::ranges::replace(digits, 'O', '0'); // as misrecognised
    unsigned value = 0;
    const char* const end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, value, base);
    return result.ptr == end && value <= 0xFF ? std::optional(static_cast<int>(value))
                                              : std::nullopt;
}

// Sheets give a byte in two or three bases, side by side. Where two agree, neither was misread.
ReadByte value_in(Words words) {
    ReadByte best;
    for (std::size_t at = 0; at < words.size(); ++at) {
        const auto hex = byte_in(words[at], 16);
        const auto binary = byte_in(words[at], 2);
        const auto agrees = [&](std::optional<int> value, std::size_t other, int base) {
            return value && other < words.size() && byte_in(words[other], base) == value;
        };
        if (agrees(binary, at - 1, 16) || agrees(binary, at + 1, 10) ||
            agrees(binary, at + 1, 16)) {
            return {binary.value_or(0), Trust::two_columns};
        }
        if (best.trust < Trust::two_columns &&
            (agrees(hex, at + 1, 10) || agrees(hex, at + 2, 10) ||
             (words[at].size() == 2 && agrees(hex, at - 1, 10)))) {
            best = {hex.value_or(0), Trust::two_columns};
        } else if (binary && best.trust < Trust::binary_alone) {
            best = {*binary, Trust::binary_alone};
        } else if (hex && words[at].size() > 1 && best.trust <= Trust::hex_alone) {
            best = {*hex, Trust::hex_alone};
        }
    }
    return best;
}

// The bases in which a row gives its address; `second` is 0 where it does so once.
struct AddressForm {
    int first = 0;
    int second = 0;
};
constexpr std::array<AddressForm, 4> address_forms{{{10, 16}, {16, 10}, {16, 0}, {10, 0}}};

// A row starts with its address, though a group's label may come before it.
void read_byte_row(Words words, int line, AddressForm form, int& last_address, Block& block) {
    constexpr std::size_t max_label_words = 5;
    constexpr int max_lost_rows = 12;
    const std::size_t width = form.second == 0 ? 1 : 2;
    for (std::size_t at = 0; at + width < words.size() && at <= max_label_words; ++at) {
        const int address = byte_in(words[at], form.first).value_or(-1);
        if (address < 0 || address >= std::ssize(block) ||
            std::abs(address - last_address) > max_lost_rows ||
            (width == 2 && byte_in(words[at + 1], form.second) != address)) {
            continue;
        }
        const ReadByte byte = value_in(words.subspan(at + width));
        ReadByte& known = block.at(static_cast<std::size_t>(address));
        // A page's number may have passed for an address, but then out of turn.
        if (byte.trust > known.trust ||
            (byte.trust != Trust::none && address == last_address + 1)) {
            known = {byte.value, byte.trust, line};
            last_address = address;
        }
        return;
    }
}

std::vector<std::string_view> words_in(const SheetLine& line) {
    return split_words(line.text, " \t|,:");
}

Block read_block(std::span<const SheetLine> lines, AddressForm form) {
    constexpr std::size_t max_lines = 500;
    Block block{};
    int last_address = 0;
    for (const SheetLine& line : lines.first(std::min(lines.size(), max_lines))) {
        read_byte_row(words_in(line), line.place.line, form, last_address, block);
        if (block.back().trust != Trust::none) {
            break;
        }
    }
    return block;
}

PrintedEdid to_edid(const Block& block, SheetPlace place) {
    const auto is_unread = [](const ReadByte& byte) { return byte.trust == Trust::none; };
    constexpr std::size_t id_bytes = 4;
    const auto body = std::span(block).subspan(edid_header.size());
    PrintedEdid edid{
        .bytes = Bytes(edid_header.begin(), edid_header.end()),
        .place = place,
        .last_line = std::ranges::max(block, {}, &ReadByte::line).line,
        .unread_bytes = static_cast<int>(std::ranges::count_if(body, is_unread)),
        .has_id = std::ranges::none_of(body.first(id_bytes), is_unread),
    };
    for (const ReadByte& byte : body) {
        edid.bytes.push_back(static_cast<std::uint8_t>(byte.value));
    }
    return edid;
}

} // namespace

bool PrintedEdid::checksum_is_right() const {
    return edid_layout::byte_sum(bytes) == 0;
}

std::optional<PrintedEdid> read_edid_appendix(const std::vector<SheetLine>& lines) {
    constexpr int max_attempts = 40;
    constexpr int max_unread_bytes = 40;
    std::optional<PrintedEdid> best;
    int attempts = 0;
    for (std::size_t at = 0; at < lines.size() && attempts < max_attempts; ++at) {
        // Every EDID starts 00 FF FF.
        const auto words = words_in(lines[at]);
        if (std::ranges::none_of(words, [](auto word) {
                return byte_in(word, 16) == 0xFF || byte_in(word, 2) == 0xFF;
            })) {
            continue;
        }
        ++attempts;
        for (const AddressForm form : address_forms) {
            const Block block = read_block(std::span(lines).subspan(at), form);
            const auto header = std::span(block).first(edid_header.size());
            PrintedEdid edid = to_edid(block, lines[at].place);
            if (std::ranges::count(header, 0xFF, &ReadByte::value) < 4 ||
                edid.unread_bytes > max_unread_bytes) {
                continue;
            }
            if (edid.unread_bytes == 0 && edid.checksum_is_right()) {
                return edid;
            }
            if (!best || edid.unread_bytes < best->unread_bytes) {
                best = edid;
            }
        }
    }
    return best;
}

} // namespace panelcheck
