#include "panelcheck/image/ledger.hpp"

#include <fmt/format.h>

namespace panelcheck::image {

std::string Place::text() const {
    return line > 0 ? fmt::format("{}:{}", file, line) : file;
}

const Ledger::Entry& Ledger::about(const Place& place) const {
    static const Entry nothing;
    const auto lines = files_.find(place.file);
    if (lines == files_.end()) {
        return nothing;
    }
    const auto found = lines->second.find(place.line);
    return found != lines->second.end() ? found->second : nothing;
}

std::string_view Ledger::doubt_at(const Place& place) const {
    const std::string_view own = about(place).doubt;
    return own.empty() ? about({place.file}).doubt : own;
}

} // namespace panelcheck::image
