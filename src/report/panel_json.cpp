#include "panelcheck/report/panel_json.hpp"

#include "build_config.hpp"
#include "panelcheck/report/json_stream.hpp"

#include <fmt/format.h>

namespace panelcheck {
namespace {

// Without its closing brace. Linux states a clock to the hertz.
void open_range(JsonStream& json, const Range& range) {
    std::string_view separator = "{";
    for (const Column column : all_columns) {
        const std::optional<double>& figure = range.*column;
        json.raw(separator).text(column_name(column)).raw(":");
        json.raw(figure ? fmt::format("{:.12g}", *figure) : "null");
        separator = ",";
    }
}

void write_rows(JsonStream& json, const Panel& panel) {
    std::string_view separator;
    json.raw("{");
    for (const QuantityInfo& row : quantities) {
        if (!panel.printed[row.quantity].empty()) {
            json.raw(std::exchange(separator, ",")).text(row.id).raw(":");
            open_range(json, panel.limits(row.quantity));
            json.raw(R"(,"unit":)").text(row.unit).raw(R"(,"printed":)");
            open_range(json, panel.printed[row.quantity]);
            json.raw("}}");
        }
    }
    json.raw("}");
}

void write_panel(JsonStream& json, const Panel& panel, const PanelDatabase& panels) {
    json.raw(R"("model":)").text(panel.model);
    json.raw(R"(,"kind":)").text(panel.kernel ? "kernel" : "datasheet");
    json.raw(R"(,"maker":)").text_or_null(panel.maker);
    json.raw(R"(,"source":)").text_or_null(panel.source);
    json.raw(R"(,"file":)").text(panel.file);
    json.raw(R"(,"matches":)").list(panel.matches, [&](const Match& match) {
        json.raw(R"({"id":)").text_or_null(match.id);
        json.raw(R"(,"text":)").text_or_null(match.text);
        json.raw(R"(,"timing":)").text_or_null(match.timing ? modeline_figures(*match.timing) : "");
        json.raw(R"(,"compatible":)").text_or_null(match.compatible);
        json.raw(R"(,"note":)").text_or_null(match.note).raw("}");
    });
    json.raw(R"(,"pixels_per_clock":)").integer(panel.pixels_per_clock);
    json.raw(R"(,"table_hz":)").number(panel.table_hz);
    json.raw(R"(,"de_mode":)").raw(std::string_view(panel.de_mode ? "true" : "false"));
    json.raw(R"(,"limits":)");
    write_rows(json, panel);
    json.raw(R"(,"kernel_table":)");
    if (const Panel* const table = panel.kernel ? &panel : panels.kernel_table(panel);
        table != nullptr && table->kernel) {
        json.raw(R"({"compatible":)").text(table->model);
        json.raw(R"(,"driver":)").text(table->kernel->driver);
        json.raw(R"(,"release":)").text(table->kernel->release);
        json.raw(R"(,"modes":)").list(table->kernel->modes, [&](const Timing& mode) {
            json.text(modeline_figures(mode));
        });
        json.raw("}");
    } else {
        json.raw("null");
    }
}

void open_document(JsonStream& json) {
    json.raw(R"({"schema":1,"version":)").text(PANELCHECK_VERSION).raw(",");
}

} // namespace

std::string panel_list_json(const PanelDatabase& panels) {
    std::vector<const Panel*> all = panels.all();
    const std::vector<const Panel*> of_kernel = panels.all_of_kernel();
    all.insert(all.end(), of_kernel.begin(), of_kernel.end());
    JsonStream json;
    open_document(json);
    json.raw(R"("panels":)").list(all, [&](const Panel* panel) {
        write_panel(json.raw("\n{"), *panel, panels);
        json.raw("}");
    });
    return std::string(json.raw("}\n").written());
}

std::string panel_table_json(const Panel& panel, const PanelDatabase& panels) {
    JsonStream json;
    open_document(json);
    write_panel(json, panel, panels);
    return std::string(json.raw("}\n").written());
}

} // namespace panelcheck
