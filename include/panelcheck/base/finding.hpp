#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace panelcheck {

// Of a check or a finding, the mildest first.
enum class Status : std::uint8_t { pass, note, waived, warn, fail };

std::string_view name_of(Status status);

// Something to say that is not a figure against a limit.
struct Finding {
    std::string id; // stable, in lower case with hyphens: "edid-checksum"
    Status status = Status::note;
    std::string message; // raw text; each report escapes it

    bool operator==(const Finding&) const = default;
};

} // namespace panelcheck
