#pragma once

#include "panelcheck/report/writer.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace panelcheck {

inline constexpr std::size_t page_columns = 80;

// Lays text out for a terminal of 80 columns.
class TextPage {
public:
    TextPage(OutputFile& out, TextStyle style) : out_(out), style_(style) {}

    [[nodiscard]] const TextStyle& style() const { return style_; }

    // Writes text that is already safe and short enough.
    void line(std::string_view text = {});
    // Escapes the text and wraps it. The first line starts with `lead`, which is `indent` columns
    // wide, and the others with `hang`, padded to that width.
    void paragraph(std::string_view lead, std::size_t indent, std::string_view text,
                   std::string_view hang = {});
    // A paragraph that starts with a status or a verdict, padded to `width`.
    void labelled(std::size_t indent, std::string_view word, std::size_t width,
                  std::string_view text);

    // `text` in the colour that belongs to a status's or a verdict's name.
    [[nodiscard]] std::string painted(std::string_view name, std::string_view text) const;

private:
    OutputFile& out_;
    TextStyle style_;
};

// Where a value sits in its range, 15 columns wide:  ├─────┼──●──┤
std::string range_bar(const Check& check, bool unicode);

// The header and a row for each check, which bounds are from another source than the
// report's heading names, and a sentence for each check that does not simply pass.
void write_check_table(TextPage& page, const std::vector<Check>& checks, Source heading);

// The sentences alone.
void write_check_messages(TextPage& page, const std::vector<Check>& checks);

} // namespace panelcheck
