#pragma once

#include <fmt/format.h>

#include <optional>
#include <string_view>

namespace panelcheck {

// Appends JSON text. It is there for speed: a tree of nlohmann::json values for each EDID costs
// more than reading and judging it.
class JsonStream {
public:
    // Punctuation and keys, as they are.
    JsonStream& raw(std::string_view text) {
        const std::size_t end = buffer_.size();
        buffer_.resize(end + text.size());
        text.copy(buffer_.data() + end, text.size());
        return *this;
    }
    // A build for size would count a literal's length each time.
    template <std::size_t size> JsonStream& raw(const char (&text)[size]) {
        return raw({text, size - 1});
    }
    // In quotes and escaped. Bytes that are not UTF-8 become U+FFFD.
    JsonStream& text(std::string_view value);
    JsonStream& text_or_null(std::string_view value) {
        return value.empty() ? raw("null") : text(value);
    }
    JsonStream& integer(long long value);
    // To three decimals.
    JsonStream& number(std::optional<double> value);

    template <typename Items, typename Write> JsonStream& list(const Items& items, Write write) {
        std::string_view separator;
        raw("[");
        for (const auto& item : items) {
            raw(separator);
            write(item);
            separator = ",";
        }
        return raw("]");
    }

    [[nodiscard]] std::string_view written() const { return {buffer_.data(), buffer_.size()}; }
    void clear() { buffer_.clear(); }

private:
    fmt::memory_buffer buffer_;
};

} // namespace panelcheck
