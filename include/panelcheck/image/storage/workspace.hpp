#pragma once

#include "panelcheck/base/file.hpp"
#include "panelcheck/image/storage/slice.hpp"

#include <memory>

namespace panelcheck::image {

// A part of an open file. The libraries for file systems need the descriptor.
struct Extent {
    std::shared_ptr<UniqueFd> file;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;

    [[nodiscard]] Slice bytes() const;
};

// Is told what is being done, and how much of the whole is behind; the whole is 0 if not known.
using Progress =
    std::function<void(std::string_view doing, std::uint64_t done, std::uint64_t whole)>;

// What reading one image may use. Past a limit, these throw LimitReached.
class Workspace {
public:
    explicit Workspace(Progress progress = {}) : progress_(std::move(progress)) {}

    // It never has a name, so it is gone however the process ends.
    static Extent make_scratch_file();
    // Zeros take no room.
    void append(Extent& scratch_file, std::string_view bytes);
    [[nodiscard]] std::uint64_t stored_bytes() const { return stored_bytes_; }

    // For each name that is kept in memory.
    void count_name(std::string_view name);
    void show(std::string_view doing, std::uint64_t done, std::uint64_t whole = 0) const;

private:
    Progress progress_;
    std::uint64_t expanded_bytes_ = 0;
    std::uint64_t stored_bytes_ = 0;
    std::uint64_t names_weight_ = 0;
};

inline constexpr std::uint64_t max_expanded_bytes = std::uint64_t{128} << 30U;
[[noreturn]] void refuse_expansion();

} // namespace panelcheck::image
