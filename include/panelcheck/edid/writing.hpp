#pragma once

#include "panelcheck/edid/edid.hpp"

namespace panelcheck {

// The timing with its clock in the steps that an EDID counts.
Timing as_edid_holds(Timing timing);

// The EDID with one more timing, and all else as it was: in a free descriptor if one can hold it,
// or else in a new DisplayID block. The timing is progressive, and as an EDID holds it. Throws
// std::invalid_argument with the cause.
Bytes with_timing_added(const Bytes& edid, const Timing& timing);

} // namespace panelcheck
