#include "panelcheck/edid/stored_edid.hpp"

namespace panelcheck {

struct StoredEdid::Content {
    explicit Content(Bytes raw) : bytes(std::move(raw)), parsed(parse_edid(bytes)) {}

    Bytes bytes;
    std::optional<Edid> parsed;
};

StoredEdid::StoredEdid(Bytes bytes)
    : content_(bytes.empty() ? nullptr : std::make_shared<const Content>(std::move(bytes))) {}

const Bytes& StoredEdid::bytes() const {
    static const Bytes none;
    return content_ ? content_->bytes : none;
}

const Edid* StoredEdid::parsed() const {
    if (!content_) {
        return nullptr;
    }
    const std::optional<Edid>& edid = content_->parsed;
    return edid ? &*edid : nullptr;
}

} // namespace panelcheck
