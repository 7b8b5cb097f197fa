#include "panelcheck/source/tree/source_tree.hpp"

#include "panelcheck/base/environment.hpp"
#include "panelcheck/base/subprocess.hpp"
#include "source/tree/flat_source.hpp"
#include "source/tree/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <set>

namespace panelcheck {
namespace {

// Throws SubprocessFailed for a fault in the text, and std::runtime_error for any other.
std::string output_of_tool(std::string_view command, std::string_view package,
                           std::string_view text) {
    const std::vector<std::string_view> words = split_words(command);
    const UniqueFd input = file_in_memory(text);
    std::string output;
    run_subprocess({.words = {words.begin(), words.end()},
                    .environment = {"LC_ALL=C", fmt::format("PATH={}", environment("PATH").empty()
                                                                           ? "/usr/bin:/bin"
                                                                           : environment("PATH"))},
                    .input_fd = input.get(),
                    .purpose = "reading a device tree's source",
                    .package = package,
                    .is_bounded = true},
                   [&](std::string_view piece) {
                       if (output.append(piece).size() > 2 * max_input_bytes) {
                           throw std::runtime_error(fmt::format("{} makes more than {} MiB of it",
                                                                words[0],
                                                                2 * max_input_bytes >> 20U));
                       }
                   });
    return output;
}

// What a tool says first that has a place: "3:12:5: error: WHAT" from cpp, and from dtc
// "Error: <stdin>:12.5-9 WHAT" or "<stdin>:12.5-9: ERROR (check): WHAT".
struct ToolComplaint {
    std::optional<int> file;
    std::optional<int> line;
    std::string cause;
};

ToolComplaint complaint_of(std::string_view tool, const SubprocessFailed& failure) {
    for (std::string_view text : split_lines(failure.complaints())) {
        text.remove_prefix(holds_any(text.substr(0, 30), "<stdin>:") ? text.find("<stdin>:") : 0);
        const std::size_t space = std::min(text.find(' '), text.size());
        const std::vector<std::string_view> place = split_words(text.substr(0, space), ":.-");
        if (place.size() > 1 && parse_int(place[1])) {
            return {parse_int(place[0]), parse_int(place[1]),
                    fmt::format("{} says:{}", tool, text.substr(space, 200))};
        }
    }
    return {.cause = fmt::format("{} fails on it, or needs more than 10 s or 1 GiB", tool)};
}

// The arguments are those of Linux's scripts/Makefile.dtbs, and two that shorten the complaints.
std::string run_cpp(const FlatSource& flat, const std::string& definitions) {
    try {
        return output_of_tool(
            "cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -w -Wfatal-errors -", "cpp",
            definitions + flat.text);
    } catch (const SubprocessFailed& failure) {
        const auto [file, line, cause] = complaint_of("cpp", failure);
        const auto number = static_cast<std::size_t>(file.value_or(0));
        throw InputError(
            {flat.files[number < flat.files.size() ? number : 0], line.value_or(0), cause});
    }
}

// With -@, overlays can find its labels. The check of graphs crashes dtc 1.6 on a fragment's.
std::string run_dtc(const std::string& text, const ExpandedSource& source) {
    try {
        const std::string closed =
            replace_all(replace_all(text, "/include/", "/include_"), "/incbin/", "/incbin_");
        return output_of_tool("dtc -q -@ -Wno-graph_nodes -I dts -O dtb -", "device-tree-compiler",
                              closed);
    } catch (const SubprocessFailed& failure) {
        const auto [file, line, cause] = complaint_of("dtc", failure);
        throw InputError(line ? source.problem_at(static_cast<std::size_t>(*line), cause)
                              : Problem{source.files.front(), 0, cause});
    }
}

// Adds a gap for each include that was wanted and not read.
ExpandedSource expand(const FlatSource& flat, const std::string& definitions,
                      std::vector<SourceGap>& gaps) {
    const std::string output = run_cpp(flat, definitions);
    ExpandedSource source{.files = flat.files};
    ExpandedSource::Line next;
    bool has_nodes = false;
    for (const std::string_view line : split_lines(output)) {
        const auto words = split_words(line.starts_with("# ") ? line : "", " \"");
        const auto number = [](std::string_view word) {
            return static_cast<std::size_t>(parse_int(word).value_or(-1));
        };
        if (words.size() > 2 && parse_int(words[1])) {
            next = {number(words[2]) < flat.files.size() ? number(words[2]) : 0,
                    parse_int(words[1]).value_or(0)};
        } else if (const std::string_view text = trim(line);
                   text.starts_with(unread_mark) &&
                   number(text.substr(unread_mark.size())) < flat.unread.size()) {
            const auto& [problem, has_only_macros] =
                flat.unread[number(text.substr(unread_mark.size()))];
            using enum SourceGap::Reach;
            gaps.push_back({problem, has_only_macros ? none : has_nodes ? may_undo : may_add});
        } else {
            has_nodes = has_nodes || holds_any(line, "timing panel lcd_");
            if (!text.empty()) {
                source.text.append(line).append(1, '\n');
                source.lines.push_back(next);
            }
            ++next.number;
        }
    }
    return source;
}

bool is_whole_tree(const ExpandedSource& source, const std::vector<SourceGap>& gaps) {
    return gaps.empty() && holds_any(source.text, "/dts-v1/") &&
           !source.files.front().ends_with(".dtsi");
}

// Gives dtc's complaint about a whole tree, which is then completed as a fragment is.
std::optional<Problem> compile_into(const ExpandedSource& source, Compilation& result) {
    std::optional<Problem> complaint;
    try {
        if (is_whole_tree(source, result.gaps)) {
            result.tree.emplace(run_dtc(with_origins(source), source));
            return std::nullopt;
        }
    } catch (const InputError& error) {
        complaint = error.problem();
    }
    try {
        result.tree.emplace(run_dtc(completed(source, result.gaps), source), true);
    } catch (const InputError& error) {
        result.gaps.insert(result.gaps.end(), complaint ? 0 : 1, {error.problem()});
    }
    return complaint;
}

// Only those that differ from the first, and from each other.
std::vector<Compilation::Branch> branches_of(const FlatSource& flat, const ExpandedSource& first,
                                             const std::vector<SourceGap>& first_gaps) {
    const auto digest_of = [](const ExpandedSource& source, const std::vector<SourceGap>& gaps) {
        return std::pair(std::hash<std::string>{}(source.text), gaps.size());
    };
    std::set seen{digest_of(first, first_gaps)};
    std::vector<Compilation::Branch> branches;
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    for (auto& [place, definitions] : flat.macros.settings(is_whole_tree(first, first_gaps))) {
        if (std::chrono::steady_clock::now() > deadline) {
            throw InputError({place.file, place.line,
                              "trying each branch takes too long; check the compiled tree"});
        }
        Compilation own;
        try {
            const ExpandedSource source = expand(flat, definitions, own.gaps);
            if (!seen.insert(digest_of(source, own.gaps)).second) {
                continue;
            }
            // A whole tree may fail here for no more than the value of a macro.
            compile_into(source, own);
        } catch (const InputError& error) {
            if (holds_any(error.problem().cause, "#error")) {
                continue; // no build gets past that
            }
        }
        branches.push_back({std::move(place), std::move(own.tree), std::move(own.gaps)});
    }
    return branches;
}

} // namespace

Compilation compile_tree(const TreeSource& source) {
    const FlatSource flat = flatten(source);
    Compilation result;
    try {
        const ExpandedSource first = expand(flat, "", result.gaps);
        const std::vector<SourceGap> unread = result.gaps;
        if (const auto complaint = compile_into(first, result)) {
            result.gaps.insert(result.gaps.begin(), {*complaint});
        }
        if (result.tree) {
            result.branches = branches_of(flat, first, unread);
        }
    } catch (const InputError& error) {
        using enum SourceGap::Reach;
        result.gaps.push_back({error.problem(), result.tree ? may_undo : may_add});
    } catch (const std::runtime_error& error) {
        result.gaps.insert(result.gaps.begin(), SourceGap{{source.name, 0, error.what()}});
    }
    return result;
}

std::optional<std::string_view> SourceTree::property_of(int node, const char* key) const {
    const auto value = DeviceTree::property_of(node, key);
    return value ? value->substr(0, value->find(unknown_mark)) : value;
}

std::string SourceTree::origin_of(int node) const {
    const std::string_view text = property_of(node, origin_property).value_or("");
    return std::string(text.substr(0, text.find('\0')));
}

std::string SourceTree::why_unknown(int node, const char* key) const {
    const std::string_view value = DeviceTree::property_of(node, key).value_or("");
    const std::size_t at = value.find(unknown_mark);
    return at == std::string_view::npos
               ? ""
               : std::string(strip(value.substr(at + unknown_mark.size()), {"\0", 1}));
}

} // namespace panelcheck
