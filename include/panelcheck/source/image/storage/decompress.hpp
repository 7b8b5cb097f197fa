#pragma once

#include "panelcheck/edid/edid.hpp"

#include <cstddef>
#include <optional>
#include <string_view>

namespace panelcheck::image {

// The two forms in which the kernel takes compressed firmware. They give nothing where the data
// is damaged or holds more than `max_bytes`.
std::optional<Bytes> decompress_xz(std::string_view data, std::size_t max_bytes);
std::optional<Bytes> decompress_zstd(std::string_view data, std::size_t max_bytes);

} // namespace panelcheck::image
