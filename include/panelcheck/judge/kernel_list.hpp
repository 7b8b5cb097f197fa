#pragma once

#include "panelcheck/judge/checks.hpp"
#include "panelcheck/snapshot/snapshot.hpp"

// What a connector's list of modes shows about the kernel's reading of the EDID.
namespace panelcheck {

// The kernel mends some EDIDs by a list of quirks, and knows modes that this reader does not. But
// its own figures can be wrong too, so they do not vouch for a panel being driven much faster.
bool kernel_vouches_for(const Timing& timing, Precision precision, const Connector& connector,
                        const Edid& edid);

// The EDID's damage; as notes where it cost no timing. `connector` may be null.
std::vector<Finding> damage_findings(const Edid& edid, const Connector* connector);

} // namespace panelcheck
