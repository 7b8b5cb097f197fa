#pragma once

#include "panelcheck/snapshot/offer.hpp"
#include "source/json/members.hpp"

// A list of offers, which a history file and a capture both hold.
namespace panelcheck {

stored_json::OrderedJson offers_to_json(const History& offers);
// The list under `key`. Throws std::invalid_argument.
History offers_member(const stored_json::Json& object, const char* key);

} // namespace panelcheck
