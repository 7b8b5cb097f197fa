#include "panelcheck/source/vbt/blocks.hpp"

#include "panelcheck/base/byte_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace panelcheck::vbt {
namespace {

constexpr std::size_t vbt_header_bytes = 48;
constexpr std::size_t bdb_header_bytes = 22;
constexpr std::size_t block_header_bytes = 3;

// Block 53, the MIPI sequences, outgrew 16 bits in its version 3.
std::size_t size_of_block(Fields block) {
    return block.u8(0) == 53 && block.u8(3) >= 3 ? block.number(4, 4) : block.u16(1);
}

Fields body_of(std::string_view content) {
    const Fields header{content};
    const std::size_t size = content.size() < vbt_header_bytes ? vbt_header_bytes : header.u16(24);
    if (size > content.size()) {
        throw std::invalid_argument(
            fmt::format("the VBT is cut short: it has {} of {}{} bytes", content.size(),
                        content.size() < vbt_header_bytes ? "at least " : "", size));
    }
    const std::size_t offset = header.number(28, 4);
    if (offset > size || size - offset < bdb_header_bytes ||
        !content.substr(offset).starts_with("BIOS_DATA_BLOCK")) {
        throw std::invalid_argument(fmt::format(
            "the VBT is damaged: its {} bytes have no BIOS data block at offset {}", size, offset));
    }
    const Fields body{content.substr(offset, size - offset)};
    if (body.u16(20) > body.bytes.size() || body.u16(18) < bdb_header_bytes ||
        body.u16(18) > body.u16(20)) {
        throw std::invalid_argument(fmt::format("the VBT is damaged: its BIOS data block claims {} "
                                                "bytes with a header of {}, and has room for {}",
                                                body.u16(20), body.u16(18), body.bytes.size()));
    }
    return {body.bytes.substr(0, body.u16(20))};
}

} // namespace

std::uint32_t Fields::number(std::size_t offset, std::size_t width) const {
    return static_cast<std::uint32_t>(
        from_little_endian(bytes.substr(std::min(offset, bytes.size()), width)));
}

Blocks blocks_of(std::string_view content) {
    Blocks blocks{body_of(content)};
    blocks.version = blocks.whole.u16(16);
    for (std::string_view rest = blocks.whole.bytes.substr(blocks.whole.u16(18));
         rest.size() > block_header_bytes;) {
        const std::uint32_t id = Fields{rest}.u8(0);
        const std::size_t size = size_of_block({rest});
        const std::string_view data = rest.substr(block_header_bytes, size);
        blocks.by_id.try_emplace(id, Fields{data});
        if (data.size() < size) {
            blocks.overlong_id = id;
        }
        rest.remove_prefix(block_header_bytes + data.size());
    }
    return blocks;
}

} // namespace panelcheck::vbt
