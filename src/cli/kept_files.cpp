#include "panelcheck/cli/kept_files.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/source/capture/capture.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"

#include <filesystem>

namespace panelcheck {
namespace {

std::string why_users_file_stays(const std::string& path, std::string_view start) {
    std::error_code ignored;
    if (ascii_lower(std::filesystem::canonical(path, ignored).string()).ends_with(".toml")) {
        return "this is a panel, settings or waiver file";
    }
    if (start.find('\0') != std::string_view::npos) {
        return "this file holds binary data";
    }
    std::vector<Problem> cut_edids;
    return find_edids_in_text(start, path, cut_edids).empty() ? "" : "this file holds an EDID";
}

} // namespace

KeepRule kept_from_capture(const std::string& path) {
    return [path](std::string_view start) {
        return looks_like_capture(start) ? "" : why_users_file_stays(path, start);
    };
}

KeepRule kept_from_report(const std::string& path) {
    return [path](std::string_view start) {
        return looks_like_capture(start) ? "this is a capture" : why_users_file_stays(path, start);
    };
}

} // namespace panelcheck
