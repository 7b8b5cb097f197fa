#pragma once

#include "panelcheck/source/tree/compiled_tree.hpp"

#include <string_view>

namespace panelcheck::image {

// How the binary files of a boot partition start, besides those with `device_tree_magic`.
inline constexpr std::string_view pe_magic = "MZ";
inline constexpr std::string_view uimage_magic = "\x27\x05\x19\x56"; // U-Boot's older wrapper
inline constexpr std::size_t uimage_header_bytes = 64;

} // namespace panelcheck::image
