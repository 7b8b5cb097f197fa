#pragma once

#include "panelcheck/image/storage/data/slice.hpp"

#include <cstdint>
#include <string_view>

namespace panelcheck::image {

enum class Content : std::uint8_t {
    text,
    odd_text, // with a few control bytes, as some of U-Boot's binary files have too
    tree,
    packed,  // a text or a tree under compression
    damaged, // it should be one of those, or a boot image, and its start is lost
    other,
};

// By the file's start. With no path it has been unpacked, and is not again. Throws StorageError.
Content content_of(const std::string& path, const Slice& file);

// Whether the bytes are a text in which whole sectors are lost.
bool has_zeroed_sector(std::string_view bytes);

} // namespace panelcheck::image
