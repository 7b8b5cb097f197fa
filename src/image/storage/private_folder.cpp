#include "panelcheck/image/storage/private_folder.hpp"

#include "panelcheck/image/storage/workspace.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/filter.h>
#include <linux/landlock.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <future>

namespace panelcheck::image {
namespace {

[[noreturn]] void remove_when_closed(int lifeline, const std::string& path) {
    setsid(); // out of reach of Ctrl-C
    std::ignore = std::signal(SIGTERM, SIG_IGN);
    dup2(lifeline, 0);
    closefrom(1);
    for (char byte = 0; read(0, &byte, 1) < 0 && errno == EINTR;) {
    }
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
    _exit(0);
}

bool allow_writing_only_in(const std::string& path) {
    constexpr std::uint64_t first_rights = (LANDLOCK_ACCESS_FS_MAKE_SYM << 1U) - 1;
    constexpr std::uint64_t link_across_folders = LANDLOCK_ACCESS_FS_MAKE_SYM << 1U;
    constexpr std::uint64_t reading =
        LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR;
    const long version =
        syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION);
    const std::uint64_t writing =
        (first_rights & ~reading) | (version >= 2 ? link_across_folders : 0);
    const landlock_ruleset_attr handled{.handled_access_fs = writing};
    const UniqueFd rules(
        static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0)));
    const UniqueFd folder(open(path.c_str(), O_PATH | O_CLOEXEC));
    const landlock_path_beneath_attr beneath{writing, folder.get()};
    return rules &&
           syscall(SYS_landlock_add_rule, rules.get(), LANDLOCK_RULE_PATH_BENEATH, &beneath, 0) ==
               0 &&
           syscall(SYS_landlock_restrict_self, rules.get(), 0) == 0;
}

// Landlock does not cover these calls, so each is made to succeed and do nothing.
bool ignore_attribute_calls() {
    std::vector<unsigned> calls{SYS_fchmodat, SYS_fchownat, SYS_utimensat,
                                SYS_mknodat,  SYS_setxattr, SYS_lsetxattr};
#ifdef SYS_chmod
    calls.insert(calls.end(), {SYS_chmod, SYS_chown, SYS_lchown, SYS_mknod});
#endif
#ifdef SYS_chown32
    calls.insert(calls.end(), {SYS_chown32, SYS_lchown32});
#endif
#ifdef SYS_utimensat_time64
    calls.push_back(SYS_utimensat_time64);
#endif
#ifdef SYS_fchmodat2
    calls.push_back(SYS_fchmodat2);
#endif
    std::vector<sock_filter> steps{{BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)}};
    for (const unsigned call : calls) {
        steps.push_back({BPF_JMP | BPF_JEQ | BPF_K, 0, 1, call});
        steps.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO});
    }
    steps.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW});
    const sock_fprog filter{static_cast<unsigned short>(steps.size()), steps.data()};
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

} // namespace

PrivateFolder::PrivateFolder(const std::string& parent) : path_(parent + "/panelcheck.XXXXXX") {
    // The programs that we start inherit the lifeline, so none is still writing at the removal.
    std::array<int, 2> ends{-1, -1};
    const bool is_made = pipe(ends.data()) == 0 && mkdtemp(path_.data()) != nullptr;
    const UniqueFd far_end(ends[0]);
    lifeline_ = UniqueFd(ends[1]);
    remover_ = is_made ? fork() : -1;
    if (remover_ == 0) {
        lifeline_ = UniqueFd();
        remove_when_closed(far_end.get(), path_);
    }
    if (remover_ < 0) {
        const int error = errno;
        if (is_made) {
            rmdir(path_.c_str());
        }
        fail_to_write(error);
    }
}

PrivateFolder::~PrivateFolder() {
    lifeline_ = UniqueFd();
    while (waitpid(remover_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

void PrivateFolder::run_inside(const Subprocess& program,
                               const std::function<void(std::string_view)>& take) const {
    // Both restrictions bind one thread, and the programs that it starts.
    std::async(std::launch::async, [&] {
        if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || !allow_writing_only_in(path_) ||
            !ignore_attribute_calls()) {
            throw StorageError(fmt::format("{} is run only where Landlock (Linux 5.13) and seccomp "
                                           "can keep it inside one folder",
                                           program.words.front()));
        }
        run_subprocess(program, take);
    }).get();
}

} // namespace panelcheck::image
