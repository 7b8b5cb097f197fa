// A source may name any file: a device, a FIFO or a private one. So the includes are put in here,
// under every #if alike, and no directive that opens a file is left for cpp. To be sure of that,
// this also does cpp's first steps, which could hide one: it joins lines and takes out comments.
#include "source/tree/flat_source.hpp"

#include "panelcheck/base/encoding.hpp"
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/text.hpp"
#include "source/tree/include_search.hpp"
#include "source/tree/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace panelcheck {
namespace {

constexpr std::size_t most_includes = 2000;
constexpr std::size_t deepest_includes = 40;

// The lines that are joined to one come back as empty ones after it.
std::string with_lines_joined(std::string_view text) {
    std::string joined;
    std::size_t held = 0;
    for (std::string_view line : split_lines(text)) {
        line = line.substr(0, line.find_last_not_of(" \t") + 1);
        const bool goes_on = line.ends_with('\\');
        joined.append(line.substr(0, line.size() - (goes_on ? 1 : 0)));
        held += goes_on ? 1 : 0;
        joined.append(goes_on ? 0 : 1 + std::exchange(held, 0), '\n');
    }
    return joined;
}

// Takes the comments out of one line after another.
class CommentStripper {
public:
    // Gives what is left of the line.
    std::string read(std::string_view line) {
        std::string code;
        bool has_strings = true; // to cpp, none goes on to the next line
        for (std::size_t length = 0; !line.empty(); line.remove_prefix(length)) {
            if (is_in_comment_) {
                is_in_comment_ = line.find("*/") == std::string_view::npos;
                length = is_in_comment_ ? line.size() : line.find("*/") + 2;
            } else if (line.starts_with("/*") || line.starts_with("//")) {
                is_in_comment_ = line[1] == '*';
                length = is_in_comment_ ? 2 : line.size();
                code += ' ';
            } else {
                length = has_strings ? quoted_length(line) : 1;
                has_strings &= length <= line.size();
                length = has_strings ? length : 1;
                code.append(line.substr(0, length));
            }
        }
        return code;
    }

    [[nodiscard]] bool is_in_comment() const { return is_in_comment_; }

private:
    bool is_in_comment_ = false;
};

std::string code_of_source(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' && letter != '\n'; }, ' ');
    text = with_lines_joined(text);
    CommentStripper stripper;
    std::string code;
    std::size_t held = 0; // a directive goes on after a comment of several lines
    for (const std::string_view line : split_lines(text)) {
        const std::string own = stripper.read(line);
        const bool goes_on = stripper.is_in_comment() && (held > 0 || trim(own).starts_with('#'));
        held += goes_on ? 1 : 0;
        code.append(own).append(goes_on ? 0 : 1 + std::exchange(held, 0), '\n');
    }
    // What is left of these is in strings, unless cpp sees them otherwise. "%:" is its "#".
    return replace_all(replace_all(code, "/*", "/ *"), "%:", "% :");
}

struct Directive {
    std::string_view name;
    std::string_view rest;
};

Directive directive_in(std::string_view line) {
    line = trim(line);
    if (!line.starts_with('#')) {
        return {};
    }
    line = trim(line.substr(1));
    const std::size_t end =
        std::min(line.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789"), line.size());
    return {line.substr(0, end), trim(line.substr(end))};
}

// It defines its own macro with no value. One that is named for a file may do that otherwise.
bool opens_include_guard(const Directive& directive, std::string_view next_line) {
    const auto [next, definition] = directive_in(next_line);
    const std::vector<std::string_view> words = split_words(definition);
    const std::string_view bare = strip(directive.rest, "_");
    const bool is_named_for_a_file = is_among(bare.substr(bare.rfind('_') + 1), "H DTSI INCLUDED");
    return directive.name == "ifndef" && next == "define" && !bare.starts_with("CONFIG_") &&
           (definition == directive.rest ||
            (is_named_for_a_file && (words.size() < 2 || words[1] == "1")));
}

class Flattener {
public:
    explicit Flattener(const TreeSource& source) : search_(source) {
        // These would open a file. Without them, a source that uses one gets an error.
        flat_.text = "#undef _Pragma\n#undef __has_include\n#undef __has_include_next\n"
                     "#undef __has_embed\n#define NOTHING_PANELCHECK\n";
        add_file(source.name, source.text);
        // U-Boot's build appends this to a board's source.
        const std::string own = IncludeSearch::Path(source.name).stem().string() + "-u-boot.dtsi";
        if (source.name.ends_with(".dts") && search_.find(own, source.name)) {
            include('"' + own + '"', {source.name});
        }
    }

    FlatSource take() { return std::move(flat_); }

private:
    void add_file(const std::string& path, std::string text) {
        const std::size_t number = flat_.files.size();
        flat_.files.push_back(path);
        open_files_.push_back(path);
        const std::string code = code_of_source(std::move(text));
        const std::vector<std::string_view> lines = split_lines(code);
        resume(number, 1);
        for (std::size_t at = 0; at < lines.size(); ++at) {
            const int line = static_cast<int>(at) + 1;
            const Directive directive = directive_in(lines[at]);
            if (!directive.name.empty()) {
                flat_.macros.read(
                    directive.name, directive.rest,
                    opens_include_guard(directive, at + 1 < lines.size() ? lines[at + 1] : ""),
                    {path, line});
            }
            add_line(lines[at], directive, number, line);
        }
        open_files_.pop_back();
    }

    void add_line(std::string_view text, const Directive& directive, std::size_t file, int line) {
        if (is_among(directive.name, "include include_next import embed")) {
            include(directive.rest, {flat_.files[file], line});
            return resume(file, line + 1);
        }
        if (directive.name == "pragma" && directive.rest == "once") {
            once_files_.push_back(flat_.files[file]);
        }
        // cpp opens the file that one of these names, to quote it in an error.
        if (is_among(directive.name, "line pragma") ||
            (!directive.name.empty() && directive.name[0] <= '9')) {
            text = "";
        }
        constexpr std::string_view keyword = "/include/";
        for (std::size_t at = 0;
             directive.name.empty() && (at = text.find(keyword)) != std::string_view::npos;) {
            const std::string_view rest = trim(text.substr(at + keyword.size()));
            if (!rest.starts_with('"') || std::ranges::count(text.substr(0, at), '"') % 2 != 0) {
                break;
            }
            append_line(text.substr(0, at));
            include(rest, {flat_.files[file], line});
            resume(file, line);
            text = rest.substr(unbroken_length(rest));
            flat_.text += "NOTHING_PANELCHECK "; // so that the rest is no directive
        }
        append_line(text);
    }

    void append_line(std::string_view text) {
        flat_.text.append(text.substr(0, text.find_last_not_of(" \\") + 1)).append(1, '\n');
        if (flat_.text.size() > max_input_bytes) {
            refuse(fmt::format("{} MiB", max_input_bytes >> 20U));
        }
    }

    void resume(std::size_t file, int line) {
        flat_.text += fmt::format("#line {} \"{}\"\n", line, file);
    }

    [[noreturn]] void refuse(const std::string& limit) const {
        throw InputError({flat_.files.front(), 0, "its includes are past the limit of " + limit});
    }

    // Linux's headers for trees hold nothing else, and nor does the configuration that U-Boot's
    // build writes. Any other may hold nodes.
    static bool has_only_macros(std::string_view name, bool is_quoted) {
        return name == "config.h" ? !is_quoted
                                  : name.ends_with(".h") && holds_any(name, "dt-bindings/");
    }

    // `operand` starts with the name in its quotes or brackets.
    void include(std::string_view operand, Problem place) {
        if (++include_count_ > most_includes) {
            refuse(fmt::format("{} files", most_includes));
        }
        const bool is_quoted = operand.starts_with('"');
        const std::size_t end = operand.find(is_quoted ? '"' : '>', 1);
        const bool has_name = (is_quoted || operand.starts_with('<')) && end > 1 && end < 256;
        const std::string_view name = has_name ? operand.substr(1, end - 1) : "";
        const std::string cause = has_name ? why_not_added(name, is_quoted ? place.file : "")
                                           : "has no plain name, so it is not read";
        if (!cause.empty()) {
            place.cause = fmt::format("the include {}{}{}", name, has_name ? " " : "", cause);
            flat_.text += fmt::format("{}{}\n", unread_mark, flat_.unread.size());
            flat_.unread.push_back({std::move(place), has_only_macros(name, is_quoted)});
        }
    }

    std::string why_not_added(std::string_view name, const std::string& includer) {
        const auto found = search_.find(name, includer);
        if (!found) {
            return name == "config.h" || name.starts_with("generated/")
                       ? "was not found; a build makes it, so build first, and give the build's "
                         "include directory with -I"
                       : "was not found; give its directory with -I";
        }
        const std::string path = found->string();
        if (!search_.may_read(*found)) {
            return "is not read: it is neither a tree's source nor a header of this project or of "
                   "a directory that -I names";
        }
        // A guard empties a file the second time.
        if (open_files_.size() > deepest_includes || std::ranges::count(open_files_, path) > 1) {
            return "includes itself, or is nested too deeply";
        }
        std::string text;
        try {
            text = std::ranges::count(once_files_, path) > 0 ? "" : read_regular_file(path);
        } catch (const InputError& error) {
            return "cannot be read: " + error.problem().cause;
        }
        bytes_read_ += text.size();
        if (bytes_read_ > 2 * max_input_bytes) {
            refuse(fmt::format("{} MiB", max_input_bytes >> 20U));
        }
        // Where there are no links, git and unzip write a link's target in its place.
        const bool was_link = text.starts_with("../") && split_words(text).size() == 1;
        add_file(path, was_link ? fmt::format("#include \"{}\"", trim(text)) : decode_text(text));
        return "";
    }

    IncludeSearch search_;
    FlatSource flat_;
    std::vector<std::string> open_files_;
    std::vector<std::string> once_files_;
    std::size_t include_count_ = 0;
    std::size_t bytes_read_ = 0;
};

} // namespace

FlatSource flatten(const TreeSource& source) {
    return Flattener(source).take();
}

} // namespace panelcheck
