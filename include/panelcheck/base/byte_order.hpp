#pragma once

#include <cstdint>
#include <string_view>

namespace panelcheck {

// The number in up to eight bytes.
std::uint64_t from_little_endian(std::string_view bytes);
std::uint64_t from_big_endian(std::string_view bytes);

} // namespace panelcheck
