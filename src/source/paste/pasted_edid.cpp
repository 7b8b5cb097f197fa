#include "panelcheck/source/paste/pasted_edid.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/edid/layout.hpp"
#include "panelcheck/source/paste/transport.hpp"
#include "source/paste/byte_dump.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

using namespace edid_layout;

View as_bytes(std::string_view content) {
    return {reinterpret_cast<const std::uint8_t*>(content.data()), content.size()};
}

// Reads on through line breaks and quote marks, up to the end of the blocks that the EDID counts.
Bytes decode_base64_edid(std::string_view text) {
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Bytes bytes;
    std::size_t wanted = edid_block_bytes;
    unsigned pending = 0;
    unsigned pending_bits = 0;
    for (const char letter : text.substr(0, 4 * max_edid_bytes)) {
        if (letter == '>' || ascii_whitespace.find(letter) != std::string_view::npos) {
            continue;
        }
        const std::size_t value = alphabet.find(letter);
        if (value == std::string_view::npos || bytes.size() == wanted) {
            break;
        }
        pending = pending << 6U | static_cast<unsigned>(value);
        pending_bits += 6;
        if (pending_bits >= 8) {
            pending_bits -= 8;
            bytes.push_back(static_cast<std::uint8_t>(pending >> pending_bits));
            if (bytes.size() == extension_count_offset + 1) {
                wanted += bytes.back() * edid_block_bytes;
            }
        }
    }
    bytes.resize(bytes.size() - bytes.size() % edid_block_bytes);
    return bytes;
}

void add_base64_edids(std::string_view text, DumpedEdids& found) {
    constexpr std::string_view encoded_header = "AP///////w";
    constexpr int most_edids = 1000;
    int line = 1;
    for (int count = 0; count < most_edids; ++count) {
        const std::size_t start = text.find(encoded_header);
        if (start == std::string_view::npos) {
            return;
        }
        line += static_cast<int>(std::count(text.begin(), text.begin() + start, '\n'));
        if (Bytes bytes = decode_base64_edid(text.substr(start)); !bytes.empty()) {
            found.whole.push_back({std::move(bytes), line});
        } else {
            found.broken_lines.push_back(line);
        }
        text.remove_prefix(start + encoded_header.size());
    }
}

} // namespace

std::optional<Bytes> binary_edid_in(std::string_view content, const std::string& name) {
    // Blank EEPROM before an EDID can pass for a header with two wrong bytes, so exact comes first.
    if (const std::size_t start = content.find(edid_header); start != std::string_view::npos) {
        content.remove_prefix(start);
    } else if (!starts_with_header(as_bytes(content))) {
        return std::nullopt;
    }
    if (content.size() < edid_block_bytes) {
        throw InputError({name, 0,
                          fmt::format("the EDID is cut short: it has {} of at least {} bytes; copy "
                                      "it again",
                                      content.size(), edid_block_bytes)});
    }
    const std::size_t size = std::min(content.size(), max_edid_bytes);
    const View bytes = as_bytes(content).first(size - size % edid_block_bytes);
    return Bytes(bytes.begin(), bytes.end());
}

std::vector<FoundEdid> find_edids_in_text(std::string_view text, const std::string& name,
                                          std::vector<Problem>& problems) {
    DumpedEdids found = find_dumped_edids(text, name);
    add_base64_edids(text, found);
    std::ranges::stable_sort(found.whole, {}, &FoundEdid::line);
    for (const int line : found.broken_lines) {
        problems.push_back(
            {name, line,
             "an EDID starts here, but is cut short or garbled: 128 bytes do not follow"});
    }
    return std::move(found.whole);
}

bool has_an_edid(std::string_view text, bool may_be_cut) {
    std::vector<Problem> cut;
    return !find_edids_in_text(text, "", cut).empty() || (may_be_cut && !cut.empty());
}

Problem no_edid_in(std::string_view content, const std::string& name) {
    return {
        name, 0,
        content.empty()
            ? "no EDID: the input is empty"
            : "no EDID found: nothing in it starts with the header 00 ff ff ff ff ff ff 00; "
              "copy /sys/class/drm/card*-eDP-*/edid, or paste the output of `xrandr --verbose`"};
}

Bytes edid_in(std::string_view content, const std::string& name) {
    const std::optional<std::string> held = unpacked(content, name);
    content = held ? *held : content;
    if (auto bytes = binary_edid_in(content, name)) {
        return std::move(*bytes);
    }
    std::vector<Problem> problems;
    auto edids = find_edids_in_text(as_printed(decode_text(content)), name, problems);
    if (edids.empty()) {
        throw InputError(problems.empty() ? no_edid_in(content, name) : problems.front());
    }
    return edids.front().content.bytes();
}

Bytes read_edid_file(const std::string& path) {
    return edid_in(read_input(path), path);
}

} // namespace panelcheck
