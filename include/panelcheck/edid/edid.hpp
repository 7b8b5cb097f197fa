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

// VESA E-EDID 1.4 (Release A, Revision 2), section 2.2.
inline constexpr std::size_t edid_block_bytes = 128;
inline constexpr std::size_t max_edid_bytes = 256 * edid_block_bytes;
// The step in which an EDID states a clock.
inline constexpr int clock_slack_khz = 10;
// E-EDID 1.4, section 3.3.
inline constexpr std::string_view edid_header{"\x00\xff\xff\xff\xff\xff\xff\x00", 8};

// The limits that an EDID publishes; 0 where one is not stated. Those on line rate, and DisplayID's
// least clock, are too often wrong to be worth reading.
struct RangeLimits {
    int min_refresh_hz = 0;
    int max_refresh_hz = 0;
    int max_clock_khz = 0;

    [[nodiscard]] bool holds_hz(int hz) const {
        return hz > 0 && hz >= min_refresh_hz && hz <= max_refresh_hz;
    }
    bool operator==(const RangeLimits&) const = default;
};

// A timing that the EDID names by size and rate alone: established, standard, a CTA video code,
// or a formula that Linux does not compute.
struct NamedMode {
    int hactive = 0;
    int vactive = 0;
    int refresh_hz = 0;
    bool interlace = false;
};

struct Edid {
    std::string id;                      // maker's letters and product code: "AUO30ED"
    std::vector<std::string> text;       // printable ASCII without padding; never a serial number
    std::vector<Timing> timings;         // every usable timing, in the EDID's order
    std::vector<Timing> formula_timings; // those of them that were computed from a size and rate
    // Written in full, but with a flaw for which the kernel leaves them out of its list.
    std::vector<Timing> dropped_timings;
    std::vector<NamedMode> named_modes;
    std::optional<RangeLimits> limits;    // the widest of its ranges
    bool claims_variable_refresh = false; // with a range of the kind that drivers take for it
    int bits_per_colour = 0;              // 0 where it is not stated
    bool declares_mso = false;            // a multi-SST panel, whose timings describe one segment
    int mso_overlap_pixels = 0;           // shared by neighbouring segments
    std::vector<Fact> damage;
};

// Reads all that is readable. Gives nothing where there is no whole base block with a header.
std::optional<Edid> parse_edid(std::span<const std::uint8_t> bytes);

// Whether the kernel may drop timings for this damage.
bool may_cost_timings(const Fact& damage);
// Its message without what may follow from it.
std::string_view flaw_in(const Fact& damage);

// Among its timings and its named modes.
double fastest_advertised_hz(const Edid& edid);
// Whether its range limits reach so far above its timings that a block is probably missing.
bool lacks_fast_mode(const Edid& edid);
// Neither that nor any damage hints at a lost timing.
bool looks_whole(const Edid& edid);

// Makers reuse ids, so this also wants the texts to agree.
inline bool is_same_model(const Edid& left, const Edid& right) {
    return left.id == right.id && left.text == right.text;
}
// Whether it has fewer blocks, and the other's base block but for their count. Both are masked.
bool is_short_read_of(const Bytes& edid, const Bytes& whole);

// Why drm.edid_firmware refuses a file, as in "is no binary EDID"; empty where it takes it.
std::string flaw_as_firmware(const Bytes& file);

// Its texts for people to read: many EDIDs state the model twice.
std::vector<std::string> distinct_texts(const Edid& edid);

// Whether `timing` is an EDID's `own`, or what a kernel's repair makes of that.
bool is_variant_of(const Timing& timing, const Timing& own, double clock_slack_ratio = 0);
// The same, for any of the EDID's timings.
bool is_advertised(const Timing& timing, const Edid& edid, double clock_slack_ratio = 0);

// The timing that a program would show so, at its whole width under MSO; nothing for none.
std::optional<Timing> advertised_timing(const SizeAndRate& shown, const Edid& edid);
// Whether it is one of the EDID's `named_modes`.
bool is_named_by(const SizeAndRate& shown, const Edid& edid);

// Whether it was made by one of the EDID generators, which all use the kernel's own maker code.
inline bool is_generated(const Edid& edid) {
    return edid.id.starts_with("LNX");
}

// Blanks serial numbers, and all that is not understood and so may hold one. A checksum that was
// right stays right, and a wrong one stays wrong.
Bytes mask_serial_numbers(const Bytes& edid);

} // namespace panelcheck
