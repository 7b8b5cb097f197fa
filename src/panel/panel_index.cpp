#include "panelcheck/panel/panel_index.hpp"

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/folder.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/text.hpp"

namespace panelcheck {

PanelIndex::PanelIndex(std::string folder) : folder_(std::move(folder)) {
    const std::string path = folder_ + ".index";
    try {
        text_ = may_exist(path) ? read_regular_file(path) : "";
    } catch (const InputError&) {
        return; // every file is then read, which is only slower
    }
    text_.erase(text_.rfind('\n') + 1); // a row that is cut short may lack a key
}

std::vector<PanelIndex::Row> PanelIndex::of_model(std::string_view folded_model) const {
    return rows_holding("\t" + std::string(folded_model) + "\t");
}

std::vector<PanelIndex::Row> PanelIndex::with_key(std::string_view key) const {
    return rows_holding(" " + std::string(key) + " ");
}

std::unordered_set<std::string_view> PanelIndex::file_names() const {
    const std::vector<std::string_view> lines = split_lines(text_);
    std::unordered_set<std::string_view> names(lines.size());
    for (const std::string_view line : lines) {
        if (const std::size_t end = line.find('\t'); end != std::string_view::npos) {
            names.insert(line.substr(0, end));
        }
    }
    return names;
}

std::vector<PanelIndex::Row> PanelIndex::rows_holding(std::string_view part) const {
    const std::string_view text = text_;
    std::vector<Row> rows;
    for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at)) {
        const std::size_t begin = text.rfind('\n', at) + 1;
        at = text.find('\n', at) + 1;
        if (const auto fields = split_words(text.substr(begin, at - begin), "\t");
            fields.size() >= 2) {
            rows.push_back({path_in(folder_, std::string(fields[0])), std::string(fields[1])});
        }
    }
    return rows;
}

} // namespace panelcheck
