#pragma once

#include "panelcheck/edid/edid.hpp"

#include <memory>

namespace panelcheck {

// An EDID's bytes with their reading. It is parsed once, and copies share both.
class StoredEdid {
public:
    StoredEdid() = default;
    StoredEdid(Bytes bytes);

    [[nodiscard]] const Bytes& bytes() const;
    [[nodiscard]] bool empty() const { return !content_; }
    // Null where there are no bytes, or they are no EDID.
    [[nodiscard]] const Edid* parsed() const;
    bool operator==(const StoredEdid& other) const { return bytes() == other.bytes(); }

private:
    struct Content;
    std::shared_ptr<const Content> content_;
};

} // namespace panelcheck
