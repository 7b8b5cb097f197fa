#pragma once

#include "panelcheck/snapshot/offer.hpp"

#include <optional>
#include <string>
#include <string_view>

// The file in which the service keeps its history. panelcheck-history(5) has the format.
namespace panelcheck {

inline constexpr std::string_view history_file_name = "history.json";
// Only root and the service get into a dynamic user's state directory.
inline constexpr const char* kept_history_path = "/var/lib/panelcheck/history.json";
// The service's copy for all users, which goes when it stops.
inline constexpr const char* public_history_path = "/run/panelcheck/history.json";

std::string history_text(const History& history);
bool looks_like_history(std::string_view text);
// Throws InputError, naming `file`.
History parse_history(std::string_view text, const std::string& file);
// Throws InputError.
History read_history(const std::string& path);

// The newer of those two paths that this user can see; nothing for neither.
std::optional<std::string> find_history();

} // namespace panelcheck
