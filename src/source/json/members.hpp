#pragma once

#include "panelcheck/edid/edid.hpp"

#include <nlohmann/json.hpp>

#include <string>
#include <string_view>
#include <vector>

// What the stored formats that are JSON share: captures, and the service's history.
namespace panelcheck::stored_json {

// Reading into the ordered kind would take time quadratic in the number of keys.
using Json = nlohmann::json;
using OrderedJson = nlohmann::ordered_json;

// `noun` is "capture" or the like, and `version_key` has the format's version. Throws InputError.
Json parse_versioned(std::string_view pasted, const std::string& file, std::string_view noun,
                     const char* version_key, int version);
std::string dump(const OrderedJson& json);

OrderedJson text_or_null(const std::string& text);
// Rows of hex, with the serial numbers masked.
OrderedJson edid_to_json(const Bytes& edid);

// These throw std::invalid_argument. An absent key reads as null, false or empty.
const Json& member(const Json& object, const char* key, Json::value_t type, const char* kind);
std::string text_member(const Json& object, const char* key);
bool flag_member(const Json& object, const char* key);
const Json& list_member(const Json& object, const char* key);
std::vector<std::string> texts_member(const Json& object, const char* key);
Bytes edid_member(const Json& object);

} // namespace panelcheck::stored_json
