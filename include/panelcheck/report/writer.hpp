#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/judge/verdict.hpp"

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
std::unique_ptr<ReportWriter> make_text_writer(OutputFile& out, TextStyle style);
std::unique_ptr<ReportWriter> make_json_writer(OutputFile& out);
std::unique_ptr<ReportWriter> make_junit_writer(OutputFile& out);
std::unique_ptr<ReportWriter> make_lava_writer(OutputFile& out);
std::unique_ptr<ReportWriter> make_prometheus_writer(OutputFile& out);

} // namespace panelcheck
