#pragma once

#include "panelcheck/edid/edid.hpp"

#include <cstdint>
#include <span>
#include <vector>

// Where things stand in an EDID's blocks: E-EDID 1.4, CTA-861-G and DisplayID 1.3 and 2.0.
namespace panelcheck::edid_layout {

using View = std::span<const std::uint8_t>;

inline constexpr std::size_t extension_count_offset = 126;
inline constexpr std::size_t descriptor_bytes = 18;
inline constexpr std::uint8_t cta_tag = 0x02;
inline constexpr std::uint8_t displayid_tag = 0x70;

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
// A figure of so many bits, low byte first. DisplayID stores it as one less than it is.
int displayid_figure(View bytes, std::size_t at, std::size_t bits = 16);

} // namespace panelcheck::edid_layout
