#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/base/problem.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace panelcheck::image {

using StorageError = FormatError;

// Bytes that are fetched only when they are read: a file, or a part of one.
class Slice {
public:
    Slice() = default;
    Slice(ReadAt source, std::uint64_t size) : source_(std::move(source)), size_(size) {}
    explicit Slice(std::string bytes);

    [[nodiscard]] std::uint64_t size() const { return size_; }
    // Fewer bytes only at the slice's end. Throws StorageError.
    [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) const;
    [[nodiscard]] bool has_at(std::uint64_t offset, std::string_view bytes) const;
    // These throw StorageError where they would reach past the end.
    [[nodiscard]] Slice part(std::uint64_t offset, std::uint64_t size) const;
    [[nodiscard]] Slice from(std::uint64_t offset) const { return part(offset, size_ - offset); }
    [[nodiscard]] std::uint64_t little_endian(std::uint64_t offset, std::size_t bytes) const;
    [[nodiscard]] std::uint64_t big_endian(std::uint64_t offset, std::size_t bytes) const;

    // Without the zeros that it starts with.
    [[nodiscard]] Slice after_padding() const;
    // The end of the hole in a sparse file in which the offset lies; else the offset itself.
    [[nodiscard]] std::uint64_t after_hole(std::uint64_t offset) const;

private:
    friend struct Extent;

    ReadAt source_;
    std::shared_ptr<UniqueFd> file_; // where the source is all of an open file
    std::uint64_t start_ = 0;
    std::uint64_t size_ = 0;
};

// How much is read or written at a time.
inline constexpr std::size_t chunk_bytes = std::size_t{256} << 10U;

bool is_all_zeros(std::string_view bytes);

} // namespace panelcheck::image
