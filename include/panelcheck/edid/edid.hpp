#pragma once

#include "panelcheck/base/finding.hpp"
#include "panelcheck/timing/timing.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

using Bytes = std::vector<std::uint8_t>;

inline constexpr std::size_t edid_block_bytes = 128;
inline constexpr std::size_t max_edid_bytes = 256 * edid_block_bytes;
// The step in which an EDID states a clock.
inline constexpr int clock_slack_khz = 10;
inline constexpr std::string_view edid_header{"\x00\xff\xff\xff\xff\xff\xff\x00", 8};

// The limits that an EDID publishes. Those on line rate are too often wrong to be worth reading.
struct RangeLimits {
    int min_refresh_hz = 0;
    int max_refresh_hz = 0;
    int max_clock_khz = 0;
};

// A timing that the EDID names by size and rate alone: established, standard or a CTA video code.
struct NamedMode {
    int hactive = 0;
    int vactive = 0;
    int refresh_hz = 0;
    bool interlace = false;
};

struct Edid {
    std::string id;                // maker's letters and product code: "AUO30ED"
    std::vector<std::string> text; // printable ASCII without padding; never a serial number
    std::vector<Timing> timings;   // every usable detailed timing, in the EDID's order
    std::vector<NamedMode> named_modes;
    std::optional<RangeLimits> limits;
    bool declares_mso = false;  // a multi-SST panel, whose timings describe one segment
    int mso_overlap_pixels = 0; // shared by neighbouring segments
    std::vector<Finding> damage;
};

// Reads all that is readable. Gives nothing where there is no whole base block with a header.
std::optional<Edid> parse_edid(std::span<const std::uint8_t> bytes);

// Its texts for people to read: many EDIDs state the model twice.
std::vector<std::string> distinct_texts(const Edid& edid);

// The timing itself, or the form into which a kernel repairs it, is among the EDID's.
bool is_advertised(const Timing& timing, const Edid& edid);

// Blanks serial numbers. A checksum that was right stays right, and a wrong one stays wrong.
Bytes mask_serial_numbers(Bytes edid);

} // namespace panelcheck
