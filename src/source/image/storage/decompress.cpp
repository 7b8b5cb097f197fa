#include "panelcheck/source/image/storage/decompress.hpp"

#include <lzma.h>
#include <zstd.h>

#include <cstdint>

namespace panelcheck::image {

std::optional<Bytes> decompress_xz(std::string_view data, std::size_t max_bytes) {
    std::uint64_t max_memory_bytes = std::uint64_t{128} << 20U; // xz -9 needs 65 MiB
    Bytes plain(max_bytes);
    std::size_t consumed = 0;
    std::size_t size = 0;
    if (lzma_stream_buffer_decode(&max_memory_bytes, 0, nullptr,
                                  reinterpret_cast<const std::uint8_t*>(data.data()), &consumed,
                                  data.size(), plain.data(), &size, plain.size()) != LZMA_OK) {
        return std::nullopt;
    }
    plain.resize(size);
    return plain;
}

std::optional<Bytes> decompress_zstd(std::string_view data, std::size_t max_bytes) {
    Bytes plain(max_bytes);
    const std::size_t size = ZSTD_decompress(plain.data(), plain.size(), data.data(), data.size());
    if (ZSTD_isError(size) != 0) {
        return std::nullopt;
    }
    plain.resize(size);
    return plain;
}

} // namespace panelcheck::image
