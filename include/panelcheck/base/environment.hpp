#pragma once

#include <cstdlib>
#include <string_view>

namespace panelcheck {

// Empty for a variable that is not set.
inline std::string_view environment(const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr ? value : "";
}

} // namespace panelcheck
