#pragma once

#include <string_view>

namespace panelcheck {

// Whether a device tree's name has one of these words, which are parted by spaces.
bool tree_name_has_word(std::string_view name, std::string_view words);

// Whether a `compatible` string is "vendor,product". Those without a vendor, and a few with one,
// stand for a kind of link.
bool names_a_product(std::string_view compatible);

} // namespace panelcheck
