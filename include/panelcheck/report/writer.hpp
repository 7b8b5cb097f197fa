#pragma once

#include "panelcheck/base/output_file.hpp"
#include "panelcheck/judge/summary.hpp"
#include "report/format_list.hpp"

#include <array>
#include <memory>

namespace panelcheck {

// Streams a report: each output as it is judged, then the summary.
class ReportWriter {
public:
    ReportWriter() = default;
    ReportWriter(const ReportWriter&) = delete;
    ReportWriter& operator=(const ReportWriter&) = delete;
    virtual ~ReportWriter() = default;

    virtual void write(const OutputReport& output) = 0;
    virtual void finish(const Summary& summary) = 0;
};

struct TextStyle {
    bool colour = false;
    bool unicode = false;
    bool brief = false; // one line for an output that has nothing to show
};

// Each writes to `out`, which the caller commits.
#define PANELCHECK_DECLARE(format)                                                                 \
    std::unique_ptr<ReportWriter> make_##format##_writer(OutputFile& out, TextStyle style);
PANELCHECK_FORMATS(PANELCHECK_DECLARE)
#undef PANELCHECK_DECLARE

// What --format takes.
#define PANELCHECK_NAME(format) #format,
inline constexpr std::array format_names{PANELCHECK_FORMATS(PANELCHECK_NAME)};
#undef PANELCHECK_NAME

// `format` is one of format_names.
std::unique_ptr<ReportWriter> make_writer(std::string_view format, OutputFile& out,
                                          TextStyle style);

} // namespace panelcheck
