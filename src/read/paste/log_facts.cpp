#include "read/paste/log_facts.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/source/driver_texts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace panelcheck {
namespace {

constexpr std::size_t most_of_a_kind = 1000;

// "Model: 0x11EC" and its likes; Xorg has "Model: 11ec" and "prod id 4588".
std::optional<unsigned> product_in(const PastedText& text, Passage line) {
    if (const std::size_t at = text.find(line, "prod id #"); line.holds(at)) {
        return parse_digits(text[at + 2], 10).value_or(0);
    }
    if (const std::size_t at = text.find(line, "manufacturer _ model"); line.holds(at + 3)) {
        return parse_hex(text[at + 3]).value_or(0);
    }
    constexpr std::size_t code_letters = 6;
    const std::size_t start = text[line.first].starts_with("edp")
                                  ? line.first
                                  : text.find(line, "model|description|eisa|output");
    for (std::size_t at = start; at < line.end; ++at) {
        if (text[at].size() == code_letters && text[at].starts_with("0x") &&
            parse_hex(text[at]) > 0U) {
            return text.has(line, "connected") ? std::nullopt : parse_hex(text[at]);
        }
    }
    return std::nullopt;
}

} // namespace

LogFacts LogFacts::in(const PastedText& text, const std::string& file) {
    LogFacts facts{.delays = delays_in(text.text())};
    for (PowerSetting& setting : facts.delays) {
        setting.origin.insert(0, file + ":");
    }
    for (Passage line; line.end < text.size();) {
        const int number = text.line(line.end);
        line = {line.end, text.word_from_line(number + 1)};
        if (const auto code = text.has(line, "drm") ? std::nullopt : product_in(text, line);
            code && facts.products.size() < most_of_a_kind) {
            facts.products.emplace_back(*code, number);
        }
    }
    return facts;
}

void LogFacts::add_to(Output& panel, const Edid* given_edid) const {
    panel.power = delays;
    const auto is_given = [&](const auto& product) {
        return given_edid->id.ends_with(fmt::format("{:04X}", product.first));
    };
    if (given_edid != nullptr && panel.edid.empty() && !products.empty() &&
        std::ranges::none_of(products, is_given)) {
        panel.facts.push_back(
            {"other-panel",
             fmt::format("line {} names the product 0x{:04X}, but --edid is that of {}; check that "
                         "both are from one machine",
                         products.front().second, products.front().first, given_edid->id)});
    }
}

} // namespace panelcheck
