#pragma once

#include "panelcheck/report/text_page.hpp"
#include "panelcheck/snapshot/offer.hpp"

namespace panelcheck {

// For people: each panel under each GPU, with what it offered and when.
void write_history(TextPage& page, const History& history);

} // namespace panelcheck
