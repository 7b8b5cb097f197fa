#pragma once

#include "panelcheck/base/problem.hpp"
#include "panelcheck/edid/stored_edid.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelcheck {

struct FoundEdid {
    StoredEdid content; // at least one whole block
    int line = 0;       // where it starts
};

// The EDID in a binary file; nothing for any other. Throws InputError where it is cut short.
std::optional<Bytes> binary_edid_in(std::string_view content, const std::string& name);

// Every EDID that a text writes out in any common way, in order. One that is cut short adds to
// `problems`.
std::vector<FoundEdid> find_edids_in_text(std::string_view text, const std::string& name,
                                          std::vector<Problem>& problems);

bool has_an_edid(std::string_view text, bool may_be_cut = false);

Problem no_edid_in(std::string_view content, const std::string& name);

// The first EDID in a file that the user named. These throw InputError.
Bytes edid_in(std::string_view content, const std::string& name);
Bytes read_edid_file(const std::string& path);

} // namespace panelcheck
