// Compressed pastes are rare, so the programs unpack them, and no run pays for their libraries.
#include "panelcheck/base/file.hpp"
#include "panelcheck/base/problem.hpp"
#include "panelcheck/base/subprocess.hpp"
#include "panelcheck/source/paste/transport.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>

namespace panelcheck {
namespace {

struct Packer {
    std::string_view magic;
    const char* program;
    const char* package;
};

constexpr std::array<Packer, 3> packers{{{"\x1f\x8b\x08", "gzip", "gzip"},
                                         {"\xfd\x37zXZ", "xz", "xz-utils"},
                                         {"\x28\xb5\x2f\xfd", "zstd", "zstd"}}};

std::string unpack_with(const Packer& packer, std::string_view content) {
    const UniqueFd input(memfd_create("packed", MFD_CLOEXEC));
    if (!input || pwrite(input.get(), content.data(), content.size(), 0) != std::ssize(content)) {
        throw std::runtime_error(errno_text(errno));
    }
    std::string plain;
    run_subprocess(
        {{packer.program, "-dc"}, {"LC_ALL=C"}, input.get(), "unpacking it", packer.package},
        [&](std::string_view piece) {
            if (plain.size() + piece.size() > max_input_bytes) {
                throw std::runtime_error("too large once unpacked: the limit is 16 MiB");
            }
            plain += piece;
        });
    return plain;
}

} // namespace

std::optional<std::string> unpacked(std::string_view content, const std::string& name) {
    const auto* const packer = std::ranges::find_if(
        packers, [&](const Packer& known) { return content.starts_with(known.magic); });
    std::optional<std::string> plain;
    try {
        if (packer != packers.end()) {
            content = plain.emplace(unpack_with(*packer, content));
        }
    } catch (const std::runtime_error& error) {
        throw InputError({name, 0, error.what()});
    }
    // Else its first EDID would stand for all.
    if (constexpr std::size_t tar_magic_offset = 257;
        content.size() > 512 && content.substr(tar_magic_offset).starts_with("ustar")) {
        throw InputError({name, 0, "this is a tar archive; unpack it, and give the folder"});
    }
    return plain;
}

} // namespace panelcheck
