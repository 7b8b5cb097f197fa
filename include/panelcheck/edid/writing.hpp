#pragma once

#include "panelcheck/edid/edid.hpp"

namespace panelcheck {

struct Override {
    Bytes bytes;
    std::vector<std::string> mended; // what had a wrong checksum: "block 1"
};

// The timing with its clock in the steps that an EDID counts.
Timing as_edid_holds(Timing timing);

// The EDID with one more timing: in a free descriptor if one can hold it, or else in a new
// DisplayID block. All else stays but counts of blocks and checksums, and a wrong checksum is
// mended if there is no other damage. The timing is progressive, and as an EDID holds it. Throws
// std::invalid_argument with the cause.
Override with_timing_added(const Bytes& edid, const Timing& timing);

// The EDID with each block that it lacks or has damaged taken from another unit's. Throws
// std::invalid_argument with the cause, as for another product or where nothing is gained.
Bytes with_donors_blocks(const Bytes& edid, const Bytes& donor);

// Whether `file` is exactly what with_timing_added() makes of `own` for a timing that `own` lacks.
bool is_override_of(const Bytes& file, const Bytes& own);

} // namespace panelcheck
