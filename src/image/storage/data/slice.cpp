#include "panelcheck/image/storage/data/slice.hpp"

#include "panelcheck/base/byte_order.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>

namespace panelcheck::image {

Slice::Slice(std::string bytes) : size_(bytes.size()) {
    source_ = [kept = std::make_shared<std::string>(std::move(bytes))](std::uint64_t offset,
                                                                       std::size_t count) {
        return kept->substr(static_cast<std::size_t>(offset), count);
    };
}

std::string Slice::read(std::uint64_t offset, std::size_t count) const {
    if (offset >= size_ || count == 0) {
        return {};
    }
    count = static_cast<std::size_t>(std::min<std::uint64_t>(count, size_ - offset));
    std::string bytes = source_(start_ + offset, count);
    if (bytes.size() != count) {
        throw StorageError("it is cut short");
    }
    return bytes;
}

bool Slice::has_at(std::uint64_t offset, std::string_view bytes) const {
    return read(offset, bytes.size()) == bytes;
}

Slice Slice::part(std::uint64_t offset, std::uint64_t size) const {
    if (offset > size_ || size > size_ - offset) {
        throw StorageError("it is cut short");
    }
    Slice smaller = *this;
    smaller.start_ += offset;
    smaller.size_ = size;
    return smaller;
}

std::uint64_t Slice::little_endian(std::uint64_t offset, std::size_t bytes) const {
    return from_little_endian(part(offset, bytes).read(0, bytes));
}

std::uint64_t Slice::big_endian(std::uint64_t offset, std::size_t bytes) const {
    return from_big_endian(part(offset, bytes).read(0, bytes));
}

Slice Slice::after_padding() const {
    // Most padding is short.
    for (std::uint64_t at = 0, step = 512; at < size_; at += step, step = chunk_bytes) {
        if (const std::string chunk = read(at, static_cast<std::size_t>(step));
            !is_all_zeros(chunk)) {
            return from(at + chunk.find_first_not_of('\0'));
        }
    }
    return {};
}

std::uint64_t Slice::after_hole(std::uint64_t offset) const {
    if (!file_ || offset >= size_) {
        return offset;
    }
    const off_t data = lseek(file_->get(), static_cast<off_t>(start_ + offset), SEEK_DATA);
    if (data < 0) {
        return errno == ENXIO ? size_ : offset;
    }
    return std::min(static_cast<std::uint64_t>(data) - start_, size_);
}

bool is_all_zeros(std::string_view bytes) {
    return bytes.empty() || (bytes.front() == '\0' &&
                             std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

} // namespace panelcheck::image
