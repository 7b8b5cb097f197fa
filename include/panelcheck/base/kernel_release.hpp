#pragma once

#include <optional>
#include <string_view>
#include <utility>

namespace panelcheck {

// The first two numbers of a release, in an order that compares.
using KernelSeries = std::pair<int, int>;

// {6, 1} for "6.1.0-30-amd64"; nothing for text that does not start so.
std::optional<KernelSeries> kernel_series(std::string_view release);

} // namespace panelcheck
