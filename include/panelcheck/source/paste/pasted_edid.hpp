#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/edid/edid.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

struct FoundEdid {
    Bytes bytes;  // at least one whole block
    int line = 0; // where it starts; 0 in a binary file
};

// Every distinct EDID in a file, binary or written out as text in any common way, in order.
// Throws InputError, naming `name`, where there is none. Where there is one, others that are cut
// short add to `problems`, if it is given.
std::vector<FoundEdid> find_edids(std::string_view content, const std::string& name,
                                  std::vector<Problem>* problems = nullptr);

// Whether the content is a raw EDID, which spares looking for anything else in it.
bool is_binary_edid(std::string_view content);

// The first EDID in a file that the user named. Throws InputError.
Bytes read_edid_file(const std::string& path);

} // namespace panelcheck
