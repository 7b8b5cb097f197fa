#include "panelcheck/base/finding.hpp"

#include <array>

namespace panelcheck {

std::string_view name_of(Status status) {
    constexpr std::array names{"pass", "note", "waived", "warn", "fail"};
    return names.at(static_cast<std::size_t>(status));
}

std::string_view FindingId::text() const {
    return catalogue.at(index_).id;
}

Effect FindingId::effect() const {
    return catalogue.at(index_).effect;
}

} // namespace panelcheck
