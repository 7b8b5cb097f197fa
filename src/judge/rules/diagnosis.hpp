#pragma once

#include "panelcheck/judge/result/output_report.hpp"

namespace panelcheck {

// The findings for the errors that matter.
std::vector<Fact> facts_of_symptoms(const Symptoms& symptoms);

// `connector` may be null. A timing that fails comes before any other cause.
Diagnosis diagnose(const Symptoms& symptoms, const Connector* connector, Verdict verdict);

} // namespace panelcheck
