// Allwinner's older kernels take a board's settings from script.bin, a compiled fex file. It has no
// magic number. By script_bin.h of sunxi-tools, it starts with the count of its sections and three
// more words. A row for each section has its name, its count of keys, and where their rows are. A
// row for a key has its name, and where its value is. Places are counted in words.
#include "image/boot/allwinner_script.hpp"

#include "panelcheck/base/text.hpp"

#include <algorithm>

namespace panelcheck::image {
namespace {

namespace script_bin {
constexpr std::size_t word_bytes = 4;
constexpr std::size_t header_bytes = 16;
constexpr std::size_t name_bytes = 32;
constexpr std::size_t row_bytes = 40;
constexpr std::uint64_t most_rows = 1024;

std::string name_of(const Slice& row) {
    const std::string name = row.read(0, name_bytes);
    return name.substr(0, name.find('\0'));
}

bool is_in_use(const Slice& section, const Slice& file) {
    const std::uint64_t keys = std::min(section.little_endian(name_bytes, word_bytes), most_rows);
    const Slice rows =
        file.from(section.little_endian(name_bytes + word_bytes, word_bytes) * word_bytes);
    for (std::uint64_t index = 0; index < keys; ++index) {
        if (const Slice key = rows.part(index * row_bytes, row_bytes); name_of(key) == "lcd_used") {
            const std::uint64_t value = key.little_endian(name_bytes, word_bytes) * word_bytes;
            return file.little_endian(value, word_bytes) != 0;
        }
    }
    return true; // nothing switches it off
}
} // namespace script_bin

} // namespace

std::string enabled_lcd_in_script_bin(const Slice& file) {
    using script_bin::header_bytes;
    using script_bin::row_bytes;
    const std::uint64_t sections =
        file.size() < header_bytes ? 0 : file.little_endian(0, script_bin::word_bytes);
    if (sections > script_bin::most_rows) {
        return {};
    }
    for (std::uint64_t index = 0;
         index < sections && header_bytes + (index + 1) * row_bytes <= file.size(); ++index) {
        const Slice section = file.part(header_bytes + index * row_bytes, row_bytes);
        if (std::string name = script_bin::name_of(section);
            is_among(name, "lcd0_para lcd1_para lcd2_para lcd0 lcd1") &&
            script_bin::is_in_use(section, file)) {
            return name;
        }
    }
    return {};
}

} // namespace panelcheck::image
