#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/report/writer.hpp"
#include "report/test_cases.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <map>

namespace panelcheck {
namespace {

std::string label(std::string_view name, std::string_view value) {
    return fmt::format("{}={}", name, in_quotes(value));
}

// A metric's lines must stand together, so they wait here: in a temporary file once they are many.
class Metric {
public:
    Metric(const char* name, const char* help, const char* type = "gauge")
        : name_(name), help_(help), type_(type) {}

    void add(const std::string& labels, std::optional<double> value) {
        constexpr std::size_t most_bytes_in_memory = 65536;
        if (!value) {
            return;
        }
        lines_ += fmt::format("{}{} {}\n", name_, labels.empty() ? "" : "{" + labels + "}",
                              short_number(*value));
        if (lines_.size() > most_bytes_in_memory) {
            spill();
        }
    }

    void write_to(OutputFile& out) {
        if (lines_.empty() && !spilled_) {
            return;
        }
        out.write(fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help_, type_));
        if (spilled_) {
            require(std::fseek(spilled_.get(), 0, SEEK_SET) == 0);
            std::array<char, 16384> chunk{};
            while (const std::size_t count =
                       std::fread(chunk.data(), 1, chunk.size(), spilled_.get())) {
                out.write({chunk.data(), count});
            }
            require(std::ferror(spilled_.get()) == 0);
        }
        out.write(lines_);
    }

private:
    struct Close {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    static void require(bool succeeded) {
        if (!succeeded) {
            throw InputError({"temporary file for the metrics", 0, errno_text(errno)});
        }
    }

    void spill() {
        if (!spilled_) {
            spilled_.reset(std::tmpfile());
        }
        require(spilled_ &&
                std::fwrite(lines_.data(), 1, lines_.size(), spilled_.get()) == lines_.size());
        lines_.clear();
    }

    const char* name_;
    const char* help_;
    const char* type_;
    std::string lines_;
    std::unique_ptr<std::FILE, Close> spilled_;
};

class PrometheusWriter final : public ReportWriter {
public:
    explicit PrometheusWriter(OutputFile& out) : out_(out) {}

    void write(const OutputReport& output) override {
        const std::string name = label("output", names_.claim(output.title()));
        const Edid* const edid = output.identity.naming_edid();
        info_.add(join({name, label("edid_id", edid != nullptr ? edid->id : ""),
                        label("edid_text", edid != nullptr ? join(distinct_texts(*edid), " ") : ""),
                        label("driver", output.driver)},
                       ","),
                  1);
        const std::string which =
            name + "," +
            label("panel", output.identity.table != nullptr ? output.identity.name() : "");
        for (const Verdict verdict : all_verdicts) {
            output_verdict_.add(fmt::format("{},{},{}", which,
                                            label("limits", family_of(output.limits)),
                                            label("verdict", name_of(verdict))),
                                verdict == output.verdict ? 1 : 0);
        }
        for (const LocatedCheck& placed : output.checks()) {
            add_check(fmt::format(R"({},role="{}",mode="{}",check="{}")", which,
                                  name_of(placed.role), placed.number, placed.check.id()),
                      placed.check);
        }
        for (const Refusal& refusal : output.refusals) {
            refused_.add(which + "," + label("reason", name_of(refusal.ground)), 1);
        }
        add_findings(which + ",", output.findings);
    }

    void finish(const Summary& summary) override {
        Metric verdict{"panelcheck_verdict", "1 for the worst verdict of all outputs."};
        for (const Verdict each : all_verdicts) {
            verdict.add(label("verdict", name_of(each)), each == summary.verdict() ? 1 : 0);
        }
        Metric errors{"panelcheck_input_errors", "Faults in files that could not be read."};
        errors.add("", static_cast<double>(summary.problems.size()));
        add_findings("", summary.findings);
        Metric machine{"panelcheck_machine_info", "1, with the machine's model and kernel."};
        if (const auto& known = summary.machine) {
            machine.add(join({label("vendor", known->vendor), label("product", known->product),
                              label("kernel", known->kernel_release)},
                             ","),
                        1);
        }
        Metric events{"panelcheck_events_total", "Faults that began since the service started.",
                      "counter"};
        for (const auto& [output, counts] : summary.events) {
            const std::string which = label("output", output) + ",";
            events.add(which + label("event", "link-failed"), counts.link_failed);
            events.add(which + label("event", "disconnected"), counts.disconnected);
            events.add(which + label("event", "edid-unreadable"), counts.edid_unreadable);
        }
        for (Metric* const metric :
             {&verdict, &errors, &machine, &events, &info_, &output_verdict_, &status_, &value_,
              &min_, &typ_, &max_, &source_, &findings_, &refused_}) {
            metric->write_to(out_);
        }
    }

private:
    void add_check(const std::string& which, const Check& check) {
        status_.add(which + "," + label("status", name_of(check.status)), 1);
        const std::string with_unit = which + "," + label("unit", check.unit());
        const Range limits = check.values();
        value_.add(with_unit, check.reading.value);
        min_.add(with_unit, limits.min);
        typ_.add(with_unit, limits.typ);
        max_.add(with_unit, limits.max);
        if (check.source) {
            source_.add(which + "," + label("source", info(*check.source).name), 1);
        }
    }

    void add_findings(const std::string& which, const std::vector<Finding>& findings) {
        std::map<std::string, int> counts;
        for (const Finding& finding : findings) {
            ++counts[label("finding", finding.id.text()) + "," +
                     label("status", name_of(finding.status))];
        }
        for (const auto& [labels, count] : counts) {
            findings_.add(which + labels, count);
        }
    }

    OutputFile& out_;
    UniqueNames names_;
    Metric info_{"panelcheck_output_info",
                 "1, with what names the panel even where it has no table."};
    Metric output_verdict_{"panelcheck_output_verdict", "1 for the verdict that an output has."};
    Metric status_{"panelcheck_check_status", "1 for the status that a check has."};
    Metric value_{"panelcheck_check_value", "The value that was checked."};
    Metric min_{"panelcheck_check_min", "The least that a value may be."};
    Metric typ_{"panelcheck_check_typ", "The datasheet's typical value."};
    Metric max_{"panelcheck_check_max", "The most that a value may be."};
    Metric source_{"panelcheck_check_source", "1 for the source of a check's limit."};
    Metric refused_{"panelcheck_output_refused",
                    "1 for each reason for which a gate refuses an output."};
    Metric findings_{"panelcheck_findings", "Findings of one kind, about an output or the run."};
};

} // namespace

std::unique_ptr<ReportWriter> make_prometheus_writer(OutputFile& out, TextStyle) {
    return std::make_unique<PrometheusWriter>(out);
}

} // namespace panelcheck
