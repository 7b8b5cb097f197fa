#include "panelcheck/base/byte_order.hpp"

namespace panelcheck {
namespace {

std::uint64_t number_from(auto most_significant, const auto& end) {
    std::uint64_t number = 0;
    for (; most_significant != end; ++most_significant) {
        number = number << 8U | static_cast<unsigned char>(*most_significant);
    }
    return number;
}

} // namespace

std::uint64_t from_little_endian(std::string_view bytes) {
    return number_from(bytes.rbegin(), bytes.rend());
}

std::uint64_t from_big_endian(std::string_view bytes) {
    return number_from(bytes.begin(), bytes.end());
}

} // namespace panelcheck
