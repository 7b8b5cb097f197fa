// A device tree's nodes, alone or in a post:
//
//     My screen stays black with:
//     &dsi {
//         panel@0 {
//             ...
//             panel-timing {
//                 clock-frequency = <33300000>;
//
// This only tells them from the words around them, and from other languages with braces.
#include "read/formats/tree_fragment.hpp"

#include "panelcheck/base/comments.hpp"
#include "panelcheck/base/text.hpp"
#include "panelcheck/read/account/item.hpp"
#include "panelcheck/source/paste/pasted_edid.hpp"

#include <algorithm>

namespace panelcheck {
namespace {

bool is_cpp_line(std::string_view line) {
    const auto words = split_words(line.starts_with('#') ? line.substr(1) : "", " \t\"<(");
    return !words.empty() &&
           is_among(words[0], "include define undef if ifdef ifndef elif else endif error");
}

bool includes_a_tree(std::string_view line) {
    return (is_cpp_line(line) || line.starts_with("/include/")) && holds_any(line, "include") &&
           holds_any(line, ".dts");
}

// `/ {`, `&dsi {` or `own: panel@0 {`
bool opens_node(std::string_view line) {
    const std::size_t brace = line.find('{', line.starts_with("&{") ? 2 : 0);
    const std::string_view head = line.substr(0, brace);
    return brace != std::string_view::npos &&
           split_words(head.substr(head.rfind(':') + 1)).size() == 1 &&
           head.find_first_of("=()\"'[$;") == std::string_view::npos;
}

// As in `reg = <0>;`, which other languages do not have.
bool has_tree_property(std::string_view code) {
    for (std::size_t at = 0; (at = code.find('=', at)) != std::string_view::npos; ++at) {
        const std::string_view value = trim(code.substr(at + 1, 80));
        const std::string_view before =
            trim(code.substr(at - std::min<std::size_t>(at, 40), std::min<std::size_t>(at, 40)));
        if ((value.starts_with('<') && holds_any(value, ">; >,") && !before.ends_with('<')) ||
            (before.ends_with("compatible") && !before.ends_with(".compatible") &&
             value.starts_with('"')) ||
            (before.ends_with("status") &&
             (value.starts_with("\"okay\";") || value.starts_with("\"disabled\";")))) {
            return true;
        }
    }
    return false;
}

bool has_something_to_judge(const std::string& prose) {
    return !hits_in(TextFile("", prose)).empty() ||
           holds_any(ascii_lower(prose), "connected porch clock-freq") || has_an_edid(prose, true);
}

} // namespace

bool is_tree_source(std::string_view text, std::string_view name) {
    const bool has_its_name =
        name.ends_with(".dts") || name.ends_with(".dtsi") || name.ends_with(".dtso");
    if (!has_its_name && !holds_any(text, "/dts-v1/ .dts")) {
        return false;
    }
    const std::string code = blank_c_comments(text);
    bool goes_on = false;
    for (std::string_view line : split_lines(code)) {
        line = trim(line);
        if (line.starts_with("/dts-v1/") || includes_a_tree(line)) {
            return true;
        }
        const bool is_directive = goes_on || line.starts_with('#');
        if (!line.empty() && !is_directive) {
            return has_its_name && (line.starts_with('/') || line.starts_with('&'));
        }
        goes_on = is_directive && line.ends_with('\\');
    }
    return false;
}

std::optional<std::string> tree_fragment_in(std::string_view text) {
    if (!holds_any(text, "{") || !holds_any(text, ";") || !has_tree_property(text)) {
        return std::nullopt;
    }
    const std::string code = blank_c_comments(text);
    const std::vector<std::string_view> lines = split_lines(code);
    std::string nodes;
    std::string prose;
    std::ptrdiff_t depth = 0;
    bool has_node = false;
    bool goes_on = false;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const std::string_view line = trim(lines[at]);
        const bool is_brace_next = at + 1 < lines.size() && trim(lines[at + 1]).starts_with('{');
        const bool is_head =
            opens_node(is_brace_next ? std::string(line) + "{" : std::string(line));
        const bool is_code = depth > 0 || goes_on || is_head || is_cpp_line(line) ||
                             line.starts_with("/include/") || line.ends_with(';') ||
                             line.find_first_of("{}") != std::string_view::npos ||
                             (holds_any(line, "=") && line.ends_with(','));
        if (is_code && !has_node && !is_head && depth == 0 && !goes_on && holds_any(line, "{") &&
            !is_cpp_line(line)) {
            return std::nullopt; // C, or a patch
        }
        const bool is_elision = is_among(line, "... .... ..... [...] (...) <snip> [snip]");
        (is_code && !is_elision ? nodes : prose).append(lines[at]);
        nodes += '\n';
        prose += '\n';
        has_node |= is_head;
        if (is_code) {
            depth = std::max<std::ptrdiff_t>(
                depth + std::ranges::count(line, '{') - std::ranges::count(line, '}'), 0);
            goes_on = line.ends_with('\\') || line.ends_with(',') || (is_head && is_brace_next);
        }
    }
    return has_node && has_tree_property(nodes) && !has_something_to_judge(prose)
               ? std::optional(nodes)
               : std::nullopt;
}

} // namespace panelcheck
