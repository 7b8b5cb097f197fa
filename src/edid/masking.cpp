#include "panelcheck/edid/layout.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

using namespace edid_layout;

void add_serial_descriptors(const std::vector<View>& descriptors, std::vector<View>& fields) {
    for (const View descriptor : descriptors) {
        if (descriptor[0] == 0 && descriptor[1] == 0 && descriptor[3] == 0xff) {
            fields.push_back(descriptor.subspan(5));
        }
    }
}

// The parts of a block that tell one unit from another.
std::vector<View> serial_fields(View block) {
    std::vector<View> fields;
    if (starts_with_header(block)) {
        fields.push_back(block.subspan(12, 4));
        add_serial_descriptors(base_descriptors(block), fields);
    } else if (block[0] == cta_tag) {
        add_serial_descriptors(cta_descriptors(block), fields);
        for (const auto& [tag, revision, payload] : cta_data_blocks(block)) {
            const bool holds_container_id = tag == 3 && payload.size() >= 21 &&
                                            payload[0] == 0x5c && payload[1] == 0x12 &&
                                            payload[2] == 0xca; // Microsoft's vendor block
            if (holds_container_id) {
                fields.push_back(payload.subspan(5, 16));
            }
        }
    } else if (block[0] == displayid_tag) {
        for (const auto& [tag, revision, payload] : displayid_data_blocks(block)) {
            if ((tag == 0x00 || tag == 0x20) && payload.size() >= 9) { // product identification
                fields.push_back(payload.subspan(5, 4));
            } else if ((tag == 0x12 || tag == 0x28) && payload.size() >= 22) { // tiled topology
                fields.push_back(payload.subspan(18, 4));
            } else if (tag == 0x0a || tag == 0x29) { // serial number, container id
                fields.push_back(payload);
            }
        }
    }
    return fields;
}

} // namespace

Bytes mask_serial_numbers(Bytes edid) {
    for (std::size_t index = 0; index < edid.size() / edid_block_bytes; ++index) {
        const View block = block_at(edid, index);
        const View section = block[0] == displayid_tag ? displayid_section(block) : View{};
        const std::uint8_t block_sum = byte_sum(block);
        const std::uint8_t section_sum = byte_sum(section);
        const auto writable = [&](View view) { return edid.begin() + (view.data() - edid.data()); };
        const auto restore_sum = [&](View view, std::uint8_t sum) {
            *writable(view.last(1)) = static_cast<std::uint8_t>(view.back() + sum - byte_sum(view));
        };
        for (const View field : serial_fields(block)) {
            std::fill_n(writable(field), field.size(), 0);
        }
        if (!section.empty()) {
            restore_sum(section, section_sum);
        }
        restore_sum(block, block_sum);
    }
    return edid;
}

} // namespace panelcheck
