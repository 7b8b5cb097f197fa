#include "read/account/keywords.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/read/account/quoting.hpp"
#include "reading_data.hpp"

#include <regex.h>
#include <toml++/toml.h>

#include <algorithm>
#include <list>

namespace panelcheck {
namespace {

// It is compiled when a text first has its keyword.
class KeywordPattern {
public:
    explicit KeywordPattern(std::string source) : source_(std::move(source)) {}
    KeywordPattern(const KeywordPattern&) = delete;
    KeywordPattern& operator=(const KeywordPattern&) = delete;
    ~KeywordPattern() {
        if (is_compiled_) {
            regfree(&compiled_);
        }
    }

    bool matches(std::string_view text) {
        if (!is_compiled_ && regcomp(&compiled_, source_.c_str(), REG_EXTENDED | REG_NOSUB) != 0) {
            throw std::logic_error("keywords.toml has a wrong pattern: " + source_);
        }
        is_compiled_ = true;
        return regexec(&compiled_, std::string(text).c_str(), 0, nullptr, 0) == 0;
    }

private:
    std::string source_;
    regex_t compiled_{};
    bool is_compiled_ = false;
};

struct Keyword {
    explicit Keyword(const toml::table& row)
        : words(row["words"].value_or("")), what(row["what"].value_or("")),
          form(row["for_port"].value_or(false) ? Item::Form::port : Item::Form::plain),
          before("(" + row["before"].value_or(std::string()) + ")$"),
          after("^(" + row["after"].value_or(std::string()) + ")") {}

    std::string words;
    std::string what; // empty for a kernel option, which is quoted
    Item::Form form;
    KeywordPattern before;
    KeywordPattern after;
};

struct KeywordTables {
    KeywordTables() {
        const toml::table file = toml::parse(reading_data::keywords);
        for (const auto& [name, rows] : {std::pair("keyword", &settings), {"remains", &remains}}) {
            for (const toml::node& row : *file[name].as_array()) {
                rows->emplace_back(*row.as_table());
            }
        }
    }

    std::list<Keyword> settings;
    std::list<Keyword> remains;
};

KeywordTables& keyword_tables() {
    static KeywordTables tables;
    return tables;
}

Item option_item(const TextFile& file, std::size_t begin, std::size_t key_end) {
    constexpr std::size_t longest_value = 4096; // the kernel takes no more
    const std::string_view text = file.text();
    const std::size_t start = std::min(text.find_first_not_of(" \t\"'\\=:", key_end), text.size());
    std::string_view value = text.substr(start, longest_value);
    value = value.substr(0, value.find_first_of(" \t\v\n\"';<\\"));
    return {.location = file.at(begin, start + value.size()),
            .what = quoted_option(text.substr(begin, key_end - begin), value),
            .form = Item::Form::option};
}

std::vector<Item> matches_in(const TextFile& file, std::string_view text,
                             std::list<Keyword>& rows) {
    constexpr std::size_t reach_bytes = 200;
    std::vector<Item> items;
    for (Keyword& keyword : rows) {
        for (const std::string_view word : split_words(keyword.words)) {
            for (std::size_t at = 0; (at = find_part(text, word, at)) != std::string_view::npos;
                 ++at) {
                const std::size_t end = at + word.size();
                std::string_view lead = text.substr(0, at).substr(at - std::min(at, reach_bytes));
                lead.remove_prefix(lead.rfind('\n') + 1);
                if (keyword.after.matches(text.substr(end, reach_bytes)) &&
                    keyword.before.matches(lead)) {
                    items.push_back(keyword.what.empty() ? option_item(file, at, end)
                                                         : Item{.location = file.at(at, end),
                                                                .what = keyword.what,
                                                                .form = keyword.form});
                }
            }
        }
    }
    return items;
}

} // namespace

std::vector<Item> keywords_in(const TextFile& file, std::string_view text) {
    return matches_in(file, text, keyword_tables().settings);
}

std::vector<Item> remains_of_listings_in(const TextFile& file) {
    return matches_in(file, ascii_lower(file.text()), keyword_tables().remains);
}

} // namespace panelcheck
