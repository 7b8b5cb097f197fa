#pragma once

#include "panelcheck/judge/result/diagnosis.hpp"
#include "panelcheck/report/text_page.hpp"
#include "report/json.hpp"

// A diagnosis as a part of the text report, and of the JSON report. Each takes none for nothing.
namespace panelcheck {

void write_diagnosis(TextPage& page, const std::optional<Diagnosis>& diagnosis);
OrderedJson diagnosis_json(const std::optional<Diagnosis>& diagnosis);

} // namespace panelcheck
