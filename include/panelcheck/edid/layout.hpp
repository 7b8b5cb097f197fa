#pragma once

#include "panelcheck/edid/edid.hpp"

#include <cstdint>
#include <span>
#include <vector>

// Where things stand in an EDID's blocks. The sources are VESA's E-EDID Standard, Release A,
// Revision 2 ("E-EDID 1.4"), CTA-861-H, and VESA's DisplayID 1.3 and 2.x. The DisplayID structs
// that comments name are in Linux's drivers/gpu/drm/drm_displayid_internal.h.
namespace panelcheck::edid_layout {

using View = std::span<const std::uint8_t>;

// Offsets in the base block, each with its section of E-EDID 1.4.
namespace base_offset {
inline constexpr std::size_t manufacturer_name = 0x08;   // 3.4.1
inline constexpr std::size_t product_code = 0x0a;        // 3.4.2
inline constexpr std::size_t serial_number = 0x0c;       // 3.4.3
inline constexpr std::size_t week_of_manufacture = 0x10; // 3.4.4
inline constexpr std::size_t year_of_manufacture = 0x11; // 3.4.4
inline constexpr std::size_t version = 0x12;             // 3.5
inline constexpr std::size_t revision = 0x13;            // 3.5
inline constexpr std::size_t video_input = 0x14;         // 3.6.1
inline constexpr std::size_t horizontal_size_cm = 0x15;  // 3.6.2
inline constexpr std::size_t vertical_size_cm = 0x16;    // 3.6.2
inline constexpr std::size_t gamma = 0x17;               // 3.6.3
inline constexpr std::size_t features = 0x18;            // 3.6.4
inline constexpr std::size_t established_timings = 0x23; // 3.8
inline constexpr std::size_t standard_timings = 0x26;    // 3.9
inline constexpr std::size_t descriptors = 0x36;         // 3.10
} // namespace base_offset

// E-EDID 1.4, section 3.11, in the base block.
inline constexpr std::size_t extension_count_offset = 126;
// E-EDID 1.4, section 3.10.
inline constexpr std::size_t descriptor_bytes = 18;

// E-EDID 1.4, section 3.10.3: a descriptor that is no timing.
namespace display_descriptor {
inline constexpr std::size_t tag_offset = 3;
inline constexpr std::size_t data_offset = 5;
inline constexpr std::uint8_t dummy_tag = 0x10;
inline constexpr std::uint8_t established_timings_3_tag = 0xf7;
inline constexpr std::uint8_t product_name_tag = 0xfc;
inline constexpr std::uint8_t range_limits_tag = 0xfd;
inline constexpr std::uint8_t data_string_tag = 0xfe;
inline constexpr std::uint8_t serial_number_tag = 0xff;
} // namespace display_descriptor

// E-EDID 1.4, section 3.10.2 and table 3.22: the last byte of a detailed timing descriptor.
namespace timing_flags {
inline constexpr std::size_t offset = 17;
inline constexpr int interlaced = 0x80;
inline constexpr int stereo = 0x20; // of the two stereo bits, the one that Linux tests
inline constexpr int digital_separate_sync = 0x18;
inline constexpr int vsync_positive = 0x04;
inline constexpr int hsync_positive = 0x02;
} // namespace timing_flags

// The first byte of an extension block is its tag (E-EDID 1.4, section 2.2.4).
inline constexpr std::uint8_t cta_tag = 0x02;
inline constexpr std::uint8_t displayid_tag = 0x70;

// CTA-861-H, section 7.3.3: offsets in the extension block.
namespace cta_offset {
inline constexpr std::size_t descriptors_start = 2; // holds "d", where the data blocks end
inline constexpr std::size_t data_blocks = 4;
} // namespace cta_offset

// Offsets in a DisplayID extension block. After the block's tag comes a section, which starts with
// struct displayid_header.
namespace displayid_offset {
inline constexpr std::size_t section = 1;
inline constexpr std::size_t version = 1;
inline constexpr std::size_t section_bytes = 2; // counts the data blocks alone
inline constexpr std::size_t product_type = 3;  // 0 in a section that extends another
inline constexpr std::size_t extension_count = 4;
inline constexpr std::size_t data_blocks = 5;
} // namespace displayid_offset

// struct displayid_block: a data block's tag, revision and payload length, a byte each.
inline constexpr std::size_t displayid_block_header_bytes = 3;

// The tags of DisplayID's data blocks. Linux has most of them as DATA_BLOCK_*.
namespace displayid_data_tag {
// DisplayID 1.3.
inline constexpr std::uint8_t product_id = 0x00;
inline constexpr std::uint8_t display_parameters = 0x01;
inline constexpr std::uint8_t type_1_timing = 0x03;
inline constexpr std::uint8_t timing_range = 0x09;
inline constexpr std::uint8_t serial_number = 0x0a;
inline constexpr std::uint8_t ascii_string = 0x0b;
inline constexpr std::uint8_t display_interface = 0x0f;
inline constexpr std::uint8_t tiled_topology = 0x12;
inline constexpr std::uint8_t type_6_timing = 0x13;
inline constexpr std::uint8_t vendor_specific = 0x7f;
// DisplayID 2.x.
inline constexpr std::uint8_t product_id_2 = 0x20;
inline constexpr std::uint8_t type_7_timing = 0x22;
inline constexpr std::uint8_t type_9_timing = 0x24;
inline constexpr std::uint8_t dynamic_timing_range = 0x25;
inline constexpr std::uint8_t tiled_topology_2 = 0x28;
inline constexpr std::uint8_t container_id = 0x29;
inline constexpr std::uint8_t type_10_timing = 0x2a;
inline constexpr std::uint8_t adaptive_sync = 0x2b;
inline constexpr std::uint8_t brightness_range = 0x2e;
inline constexpr std::uint8_t vendor_specific_2 = 0x7e;
// Both.
inline constexpr std::uint8_t cta_data_blocks = 0x81;
} // namespace displayid_data_tag

// A tagged piece of a CTA-861 or DisplayID block.
struct DataBlock {
    std::uint8_t tag = 0;
    std::uint8_t revision = 0; // DisplayID only
    View payload;
};

std::uint8_t byte_sum(View bytes);
// The low byte of each value.
void append(Bytes& bytes, std::initializer_list<int> values);
View block_at(View edid, std::size_t index);

// Like the kernel, this forgives two wrong bytes of the eight.
bool starts_with_header(View bytes);

// What is left where an EEPROM is blank: one value throughout.
bool is_padding(View block);

// The 18-byte descriptors of a base block or a CTA-861 block.
std::vector<View> base_descriptors(View block);
std::vector<View> cta_descriptors(View block);
bool is_timing(View descriptor);

// CTA-861 data blocks that follow one another, as they also do inside DisplayID.
std::vector<DataBlock> cta_collection(View bytes);
std::vector<DataBlock> cta_data_blocks(View block);

// The section inside a DisplayID block, up to and including its own checksum. Empty where its
// stated length does not fit.
View displayid_section(View block);
std::vector<DataBlock> displayid_data_blocks(View block);
// The descriptors in a data block. Some kinds state in their revision byte how much longer than
// `least_bytes` each one is.
std::vector<View> displayid_descriptors(const DataBlock& data, std::size_t least_bytes);
// A value of so many bits, low byte first. DisplayID stores it as one less than it is.
int displayid_value(View bytes, std::size_t at, std::size_t bits = 16);

} // namespace panelcheck::edid_layout
