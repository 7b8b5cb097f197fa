#pragma once

#include "panelcheck/snapshot/symptoms.hpp"
#include "source/json/members.hpp"

#include <optional>

// The key "symptoms" of a capture, and of each of its outputs.
namespace panelcheck {

void add_symptoms(const std::optional<Symptoms>& symptoms, stored_json::OrderedJson& owner);

// Throws std::invalid_argument.
std::optional<Symptoms> symptoms_in(const stored_json::Json& owner);

} // namespace panelcheck
