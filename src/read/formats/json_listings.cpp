// The JSON of drm_info -j and of the compositors. An object with a connector's name or type is an
// output, whatever holds it:
//
//   [{"name": "eDP-1", "current_mode": {"width": 1920, "height": 1080, "refresh": 60020}}]
//   {"/dev/dri/card0": {"connectors": [{"type": 14, "encoder_id": 94, "modes": [...]}], ...}}
#include "read/formats/paste_readers.hpp"

#include <nlohmann/json.hpp>
#include <xf86drmMode.h>

#include <algorithm>
#include <map>

namespace panelcheck {
namespace {

using Json = nlohmann::json;

// The first of these keys that the value has; null for none.
const Json& member(const Json& value, std::initializer_list<const char*> keys) {
    static const Json absent;
    for (const char* const key : keys) {
        if (const auto found = value.find(key); found != value.end()) {
            return *found;
        }
    }
    return absent;
}

double number(const Json& value, std::initializer_list<const char*> keys) {
    const Json& found = member(value, keys);
    return found.is_number() ? std::clamp(found.get<double>(), 0.0, 2e9) : 0;
}

std::string text_of(const Json& value) {
    return value.is_string() ? value.get<std::string>().substr(0, longest_mode_name) : "";
}

std::string number_text(const Json& value, std::initializer_list<const char*> keys) {
    return short_number(number(value, keys)) + " ";
}

const Json& property(const Json& object, const char* name) {
    return member(member(object, {"properties"}), {name});
}

class JsonReader {
public:
    JsonReader(TextClaims& claims, Passage where, int line)
        : claims_(claims), where_(where), line_(line) {}

    // Gives whether there was an output in it.
    bool read(const Json& value) {
        if (member(value, {"connectors"}).is_array() && member(value, {"crtcs"}).is_array()) {
            read_card(value);
            return true;
        }
        if (const std::string name = ascii_lower(text_of(member(value, {"name"})));
            is_connector_name(name) || !connector_type_named(name).empty()) {
            read_output(value);
            return true;
        }
        bool has_outputs = false;
        if (value.is_structured()) {
            for (const Json& inner : value) {
                has_outputs |= read(inner);
            }
        }
        return has_outputs;
    }

private:
    // The values are put in an order that the finder knows, so that it confirms them too.
    [[nodiscard]] std::optional<FoundMode> mode_in(const Json& value) const {
        std::string text = text_of(value);
        if (value.contains("hdisplay")) {
            for (const char* const key :
                 {"vrefresh", "clock", "hdisplay", "hsync_start", "hsync_end", "htotal", "vdisplay",
                  "vsync_start", "vsync_end", "vtotal"}) {
                text += number_text(value, {key});
            }
            text += "0x0 0x0";
        } else if (value.is_object()) {
            const Json& size = value.contains("size") ? value["size"] : value;
            const double rate = number(value, {"refresh", "refreshRate", "refresh_rate"});
            text = number_text(size, {"width"}) + "x " + number_text(size, {"height"}) + "@ " +
                   std::to_string(rate >= 10'000 ? rate / 1000 : rate);
        }
        std::vector<FoundMode> found = find_next_modes(Words(text), 0);
        if (found.empty()) {
            return std::nullopt;
        }
        FoundMode& mode = found.front();
        mode.line = line_;
        mode.first_word = mode.end_word = 0;
        mode.name = text_of(member(value, {"name"}));
        if (mode.is_whole) {
            set_drm_type(mode, static_cast<std::uint32_t>(number(value, {"type"})));
            set_drm_flags(mode.timing, static_cast<std::uint32_t>(number(value, {"flags"})));
            mode.shown = size_and_rate_of(mode.timing);
        }
        return std::move(mode);
    }

    void read_output(const Json& value) {
        SeenOutput output{text_of(value["name"]), where_};
        const Json& current = member(value, {"current_mode", "currentModeId"});
        std::size_t index = 0;
        for (const Json& listed : member(value, {"modes", "availableModes"})) {
            if (auto mode = mode_in(listed)) {
                if (member(listed, {"current"}) == true || current == index ||
                    (current.is_string() && current == member(listed, {"id"}))) {
                    output.in_use.push_back({*mode});
                }
                output.listed.push_back(std::move(*mode));
            }
            ++index;
        }
        output.has_whole_list = index > 0 && output.listed.size() == index;
        if (auto mode = mode_in(current.is_object() ? current : value)) {
            output.in_use.push_back({std::move(*mode)});
        }
        output.is_lit =
            member(value, {"active", "enabled"}) != false && member(value, {"disabled"}) != true;
        output.is_connected = member(value, {"connected"}) != false;
        claims_.add(std::move(output));
    }

    void read_connector(const Json& value, const std::map<double, const Json*>& crtcs,
                        SeenOutput& output) const {
        output.is_connected = member(value, {"status"}) != DRM_MODE_DISCONNECTED;
        for (const Json& listed : member(value, {"modes"})) {
            if (auto mode = mode_in(listed)) {
                output.listed.push_back(std::move(*mode));
            }
        }
        if (const Json& scaling = property(value, "scaling mode"); !scaling.is_null()) {
            output.connector.scaling_mode = number(scaling, {"raw_value"}) > 0 ? "Full" : "None";
        }
        output.connector.vrr_capable = number(property(value, "vrr_capable"), {"raw_value"}) > 0;
        output.connector.shows_vrr_capable = !property(value, "vrr_capable").is_null();
        output.connector.is_link_bad = number(property(value, "link-status"), {"raw_value"}) > 0;
        const auto crtc = crtcs.find(number(value, {"encoder_id"}));
        output.is_lit =
            crtc != crtcs.end() && member(property(*crtc->second, "ACTIVE"), {"raw_value"}) != 0;
        if (output.is_lit == true) {
            output.connector.vrr_enabled =
                number(property(*crtc->second, "VRR_ENABLED"), {"raw_value"}) > 0;
            if (auto mode = mode_in(member(*crtc->second, {"mode"}))) {
                output.in_use.push_back({std::move(*mode)});
            }
        }
    }

    void read_card(const Json& card) {
        const Json& driver = member(card, {"driver"});
        claims_.kernel_release = text_of(member(member(driver, {"kernel"}), {"release"}));
        std::map<double, const Json*> crtc_by_id;
        for (const Json& crtc : card["crtcs"]) {
            crtc_by_id[number(crtc, {"id"})] = &crtc;
        }
        std::map<double, const Json*> crtc_by_encoder;
        for (const Json& encoder : member(card, {"encoders"})) {
            if (const auto crtc = crtc_by_id.find(number(encoder, {"crtc_id"}));
                crtc != crtc_by_id.end()) {
                crtc_by_encoder[number(encoder, {"id"})] = crtc->second;
            }
        }
        std::map<std::string, int> outputs_of_type;
        for (const Json& connector : card["connectors"]) {
            const char* const known = drmModeGetConnectorTypeName(
                static_cast<std::uint32_t>(number(connector, {"type"})));
            const std::string type = known != nullptr ? known : "Unknown";
            SeenOutput output{type + "-" + std::to_string(++outputs_of_type[type]),
                              where_,
                              {.driver = text_of(member(driver, {"name"}))}};
            read_connector(connector, crtc_by_encoder, output);
            claims_.add(std::move(output));
        }
    }

    TextClaims& claims_;
    Passage where_;
    int line_;
};

// JSON starts a line, with a key within its first brackets. A log's time stamp has none.
bool starts_json(std::string_view text) {
    const std::size_t inner = text.substr(0, 64).find_first_not_of("[{ \t\n>");
    return (text[0] == '[' || text[0] == '{') && inner != std::string_view::npos &&
           text[inner] == '"' && text.substr(0, inner).find('{') != std::string_view::npos;
}

struct EmbeddedJson {
    std::string json; // without the marks of a quoted post
    std::size_t end = 0;
    bool is_whole = false;
};

// Up to its closing bracket, or to the first line that cannot be JSON.
EmbeddedJson extent_of(std::string_view text, std::size_t start) {
    constexpr int deepest_listing_nesting = 32;
    EmbeddedJson extent{.end = start};
    int depth = 0;
    bool is_in_string = false;
    bool is_line_start = false;
    for (std::size_t& at = extent.end; at < text.size() && depth <= deepest_listing_nesting; ++at) {
        const char c = text[at];
        if (is_line_start && std::string_view(" \t\n>").find(c) != std::string_view::npos) {
            continue;
        }
        if (is_line_start &&
            std::string_view("\"{}[],-0123456789ntf").find(c) == std::string_view::npos) {
            break;
        }
        is_line_start = c == '\n';
        extent.json += c;
        if (is_in_string && c == '\\' && at + 1 < text.size() && text[at + 1] != '\n') {
            extent.json += text[++at];
        }
        is_in_string = c != '\n' && is_in_string != (c == '"');
        depth += is_in_string ? 0 : c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
        if (depth == 0) {
            extent.is_whole = true;
            ++at;
            break;
        }
    }
    return extent;
}

} // namespace

TextClaims read_json_listings(const PastedText& text) {
    const std::string_view written = text.text();
    TextClaims claims;
    Passage where;
    for (std::size_t at = written.find_first_not_of(" \t\n>"); at < written.size();) {
        const EmbeddedJson extent =
            starts_json(written.substr(at)) ? extent_of(written, at) : EmbeddedJson{.end = at};
        where.first = text.word_from(at);
        where.end = text.word_from(extent.end);
        if (holds_any(extent.json, R"("refresh "hdisplay" "connectors")")) {
            const int line = text.line(where.first);
            const Json json = extent.is_whole ? Json::parse(extent.json, nullptr, false) : Json();
            if (!json.is_structured()) {
                claims.add({.heading = where, .garbled_line = line});
            } else if (JsonReader(claims, where, line).read(json)) {
                claims.set_aside.push_back({where, "it is read as JSON"});
            }
        }
        at = written.find_first_not_of(" \t\n>", written.find('\n', extent.end));
    }
    return claims;
}

} // namespace panelcheck
