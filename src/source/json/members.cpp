#include "source/json/members.hpp"

#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"
#include "source/paste/number_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace panelcheck::stored_json {
namespace {

constexpr int deepest_nesting = 16;

// Leaves out what a bug report puts around it, and keeps each line's number.
std::string without_surroundings(std::string_view text) {
    const std::size_t start = std::min(text.find('{'), text.size());
    std::string json(static_cast<std::size_t>(std::count(text.begin(), text.begin() + start, '\n')),
                     '\n');
    text.remove_prefix(start);
    const std::size_t end = text.rfind('}');
    for (const std::string_view line :
         split_lines(end == std::string_view::npos ? text : text.substr(0, end + 1))) {
        json.append(line.substr(std::min(line.find_first_not_of("> "), line.size()))).append("\n");
    }
    return json;
}

// The parser's own callback could count this, but makes it quadratic in a list's length.
bool is_nested_too_deeply(std::string_view text) {
    int depth = 0;
    bool is_in_string = false;
    for (std::size_t at = 0; at < text.size() && depth <= deepest_nesting; ++at) {
        const char c = text[at];
        at += is_in_string && c == '\\' ? 1 : 0;
        is_in_string = c != '\n' && is_in_string != (c == '"');
        depth += is_in_string ? 0 : c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
    }
    return depth > deepest_nesting;
}

} // namespace

Json parse_versioned(std::string_view pasted, const std::string& file, std::string_view noun,
                     const char* version_key, int version) {
    const std::string text = without_surroundings(pasted);
    if (is_nested_too_deeply(text)) {
        throw InputError({file, 0, fmt::format("the {} is nested too deeply", noun)});
    }
    Json json;
    try {
        json = Json::parse(text, nullptr, true, /*ignore_comments=*/true);
    } catch (const Json::parse_error& error) {
        const std::string_view read = std::string_view(text).substr(0, error.byte);
        const std::string_view cause = error.what();
        throw InputError(
            {file, static_cast<int>(std::count(read.begin(), read.end(), '\n')) + 1,
             fmt::format("the {} is not valid JSON:{}", noun, cause.substr(cause.find(':') + 1))});
    } catch (const Json::exception&) {
        throw InputError(
            {file, 0, fmt::format("the {} holds a number that is out of range", noun)});
    }
    if (!json.is_object() || !json.contains(version_key) || json[version_key] != version) {
        throw InputError({file, 0,
                          fmt::format("this version of panelcheck reads only a {} with \"{}\": {}",
                                      noun, version_key, version)});
    }
    return json;
}

std::string dump(const OrderedJson& json) {
    return json.dump(2, ' ', true, OrderedJson::error_handler_t::replace) + "\n";
}

OrderedJson text_or_null(const std::string& text) {
    return text.empty() ? OrderedJson() : OrderedJson(text);
}

OrderedJson edid_to_json(const Bytes& edid) {
    OrderedJson rows = OrderedJson::array();
    const Bytes masked = mask_serial_numbers(edid);
    for (std::span rest(masked); !rest.empty();) {
        const auto row = rest.first(std::min<std::size_t>(rest.size(), 16));
        rows.push_back(hex_text(row, " "));
        rest = rest.subspan(row.size());
    }
    return rows;
}

const Json& member(const Json& object, const char* key, Json::value_t type, const char* kind) {
    static const Json absent;
    const auto found = object.find(key);
    if (found == object.end() || found->is_null()) {
        return absent;
    }
    if (found->type() != type) {
        throw std::invalid_argument(fmt::format("\"{}\" must be {}", key, kind));
    }
    return *found;
}

std::string text_member(const Json& object, const char* key) {
    const Json& value = member(object, key, Json::value_t::string, "text");
    return value.is_null() ? std::string() : std::string(trim(value.get_ref<const std::string&>()));
}

bool flag_member(const Json& object, const char* key) {
    return member(object, key, Json::value_t::boolean, "true or false") == true;
}

const Json& list_member(const Json& object, const char* key) {
    return member(object, key, Json::value_t::array, "a list");
}

std::vector<std::string> texts_member(const Json& object, const char* key) {
    std::vector<std::string> texts;
    for (const Json& element : list_member(object, key)) {
        if (!element.is_string()) {
            throw std::invalid_argument(fmt::format("\"{}\" must be a list of text", key));
        }
        texts.push_back(element.get<std::string>());
    }
    return texts;
}

Bytes edid_member(const Json& object) {
    const std::string rows = join(texts_member(object, "edid"), " ");
    const std::vector<Token> tokens = tokenize(rows);
    const Notation hex;
    if (!std::all_of(tokens.begin(), tokens.end(),
                     [&](const Token& t) { return hex.can_read(t); })) {
        throw std::invalid_argument("\"edid\" must hold hex bytes only");
    }
    return hex.read(tokens);
}

} // namespace panelcheck::stored_json
