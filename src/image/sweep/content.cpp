#include "image/sweep/content.hpp"

#include "image/storage/archives/archive.hpp"
#include "image/storage/archives/decompress.hpp"
#include "image/storage/archives/magic.hpp"
#include "image/storage/root.hpp"
#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/read/syntax/lines.hpp"

#include <algorithm>

namespace panelcheck::image {
namespace {

constexpr std::size_t disk_sector_bytes = 512;

Content plain_content_of(const std::string& head) {
    if (head.starts_with(device_tree_magic)) {
        return Content::tree;
    }
    if (head.starts_with("\x7f"
                         "ELF") ||
        is_archive(Slice(head))) {
        return Content::other;
    }
    const std::string text = decode_text(head);
    std::size_t characters = 0;
    std::size_t controls = 0;
    std::size_t others = 0; // compressed data has few controls, but half of it is not ASCII
    for (std::string_view rest = text; !rest.empty(); ++characters) {
        const char32_t character = take_character(rest).value_or(0);
        controls += character < U'\a' ? 1 : 0;
        others += character > U'~' ? 1 : 0;
    }
    return controls == 0                                                     ? Content::text
           : text.starts_with("#!") || (controls + others) * 8 <= characters ? Content::odd_text
                                                                             : Content::other;
}

} // namespace

Content content_of(const std::string& path, const Slice& file) {
    const std::string head = file.read(0, disk_sector_bytes);
    const std::size_t dot = std::min(path.rfind('.'), path.size());
    if (!head.empty() && is_all_zeros(head)) {
        constexpr std::size_t most_bytes = std::size_t{64} << 10U;
        return is_among(ascii_lower(path.substr(dot)), ".efi .scr .itb .gz .xz .zst") ||
                       path.ends_with("Image") || has_zeroed_sector(file.read(0, most_bytes))
                   ? Content::damaged
                   : Content::other;
    }
    if (path.empty() || compression_of(Slice(head)).empty()) {
        return plain_content_of(head);
    }
    try {
        return plain_content_of(unpacked_start(file, disk_sector_bytes)) != Content::other
                   ? Content::packed
                   : Content::other;
    } catch (const StorageError&) {
        // Any data may start with such a mark, and these names are of no text.
        const bool is_promised =
            is_among(path.substr(dot), ".gz .xz .zst .bz2 .lz4") &&
            !holds_any(file_name_of(path), ".tar .cpio .img .ko initr Image vmlinu");
        return is_promised ? Content::damaged : plain_content_of(head);
    }
}

bool has_zeroed_sector(std::string_view bytes) {
    constexpr std::size_t shortest_setting = 8;
    bool has_zeros = false;
    // Space that is kept blank on purpose comes in whole sectors.
    bool has_text = bytes.size() % disk_sector_bytes != 0 && bytes.size() >= shortest_setting;
    for (std::size_t at = 0; at < bytes.size(); at += disk_sector_bytes) {
        const std::string_view sector = bytes.substr(at, disk_sector_bytes);
        if (is_all_zeros(sector)) {
            has_zeros = true;
        } else if (std::ranges::any_of(sector,
                                       [](char byte) { return byte == '\0' || byte == '\xff'; })) {
            return false;
        } else {
            has_text = true;
        }
    }
    return has_zeros && has_text;
}

} // namespace panelcheck::image
