// Repeats something on a card many times, faster than a shell could, and prints how often it
// worked.
//   card-stress master CARD COUNT       open the card and become master, with no second try
//   card-stress rescan CARD COUNT PID   send SIGUSR1, and wait until the card has been closed

#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>
#include <xf86drm.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

constexpr int read_timeout_ms = 60'000;

long take_master(const char* path, long count) {
    long successes = 0;
    for (long attempt = 0; attempt < count; ++attempt) {
        const int card = open(path, O_RDWR | O_CLOEXEC);
        successes += drmSetMaster(card) == 0 ? 1 : 0;
        close(card);
    }
    return successes;
}

long cause_rescans(const char* path, long count, pid_t daemon) {
    pollfd watch{.fd = inotify_init1(IN_CLOEXEC), .events = POLLIN};
    inotify_add_watch(watch.fd, path, IN_CLOSE_NOWRITE);
    std::array<char, 4096> events{};
    long rescans = 0;
    while (rescans < count && kill(daemon, SIGUSR1) == 0 && poll(&watch, 1, read_timeout_ms) == 1 &&
           read(watch.fd, events.data(), events.size()) > 0) {
        ++rescans;
    }
    return rescans;
}

} // namespace

int main(int argc, char** argv) {
    const auto number = [&](int index) { return std::strtol(argv[index], nullptr, 10); };
    if (argc == 4 && std::string_view(argv[1]) == "master") {
        std::printf("%ld\n", take_master(argv[2], number(3)));
    } else if (argc == 5 && std::string_view(argv[1]) == "rescan" && number(4) > 1) {
        std::printf("%ld\n", cause_rescans(argv[2], number(3), static_cast<pid_t>(number(4))));
    } else {
        std::fputs("usage: card-stress master CARD COUNT | rescan CARD COUNT PID\n", stderr);
        return 2;
    }
    return 0;
}
