#pragma once

#include <string>

namespace panelcheck {

// A datasheet's text. A PDF, known by its content, goes through `pdftotext -layout`.
// "-" is standard input. Throws InputError.
std::string read_datasheet(const std::string& path);

} // namespace panelcheck
