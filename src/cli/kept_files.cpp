#include "panelcheck/cli/kept_files.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/panel/panel_folders.hpp"
#include "panelcheck/source/capture/capture.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"

#include <filesystem>

namespace panelcheck {
namespace {

std::string why_users_file_stays(const std::string& path, std::string_view start) {
    std::error_code ignored;
    const std::filesystem::path name =
        ascii_lower(std::filesystem::canonical(path, ignored).filename().string());
    if (name.extension() == ".toml" || looks_like_panel_file(start)) {
        return "this is a panel, settings or waiver file";
    }
    if (is_among(name.extension().string(), ".dts .dtsi .dtso")) {
        return "this is the source of a device tree";
    }
    if (start.find('\0') != std::string_view::npos) {
        return "this file holds binary data";
    }
    // An earlier report may cite the header, where it found none.
    const std::string text = replace_all(std::string(start), "starts with the header 00", "");
    std::vector<Problem> cut_edids;
    return find_edids_in_text(text, path, cut_edids).empty() && cut_edids.empty()
               ? ""
               : "this file holds an EDID";
}

} // namespace

KeepRule kept_from_capture(const std::string& path, bool has_outputs) {
    return [path, has_outputs](std::string_view start) -> std::string {
        if (!looks_like_capture(start)) {
            return why_users_file_stays(path, start);
        }
        const bool had_outputs = start.find("\"name\"") != std::string_view::npos;
        return had_outputs && !has_outputs ? "this capture has a display, while none was found now"
                                           : "";
    };
}

KeepRule kept_from_report(const std::string& path) {
    return [path](std::string_view start) {
        return looks_like_capture(start) ? "this is a capture" : why_users_file_stays(path, start);
    };
}

} // namespace panelcheck
