#include "panelcheck/base/kernel_release.hpp"

#include "panelcheck/base/text.hpp"

namespace panelcheck {

std::optional<KernelSeries> kernel_series(std::string_view release) {
    const auto parts =
        split_words(release.substr(0, release.find_first_not_of("0123456789.")), ".");
    if (parts.size() < 2) {
        return std::nullopt;
    }
    const auto major = parse_int(parts[0]);
    const auto minor = parse_int(parts[1]);
    return major && minor ? std::optional(KernelSeries{*major, *minor}) : std::nullopt;
}

} // namespace panelcheck
