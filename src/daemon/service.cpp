#include "panelcheck/daemon/service.hpp"

#include "daemon/log.hpp"
#include "daemon/triggers.hpp"
#include "daemon/watcher.hpp"
#include "panelcheck/base/environment.hpp"
#include "panelcheck/config/waiver_file.hpp"
#include "panelcheck/source/history/history_file.hpp"
#include "panelcheck/source/live/frame_meter.hpp"
#include "panelcheck/source/live/sysfs.hpp"

#include <fmt/format.h>
#include <systemd/sd-daemon.h>
#include <systemd/sd-event.h>

#include <csignal>
#include <exception>
#include <system_error>

namespace panelcheck {
namespace {

using namespace std::chrono_literals;

// A distant look may be this late, so that its wake-up can be shared with other programs'.
constexpr Instant max_timer_slack = 250ms;

void require(int result, const char* what) {
    if (result < 0) {
        throw std::system_error(-result, std::generic_category(), what);
    }
}

// steady_clock is CLOCK_MONOTONIC, which the timer uses.
Instant now() {
    return std::chrono::duration_cast<Instant>(std::chrono::steady_clock::now().time_since_epoch());
}

// From here on, these signals wait for the event loop instead of ending the process.
void block_signals() {
    sigset_t signals{};
    sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGPIPE}) {
        sigaddset(&signals, signal);
    }
    sigprocmask(SIG_BLOCK, &signals, nullptr);
}

struct Release {
    void operator()(sd_event_source* source) const { sd_event_source_disable_unref(source); }
};
using EventSource = std::unique_ptr<sd_event_source, Release>;

class Service {
public:
    explicit Service(std::function<Setup()> load)
        : load_(std::move(load)), directories_{std::string(environment("STATE_DIRECTORY")),
                                               std::string(environment("RUNTIME_DIRECTORY"))},
          watcher_(
              load_(),
              [roots = SystemRoots()](const OutputFilter& selected) {
                  return read_live_snapshot(selected, roots);
              },
              directories_, read_machine_info()) {
        sd_event* loop = nullptr;
        require(sd_event_new(&loop), "cannot create the event loop");
        loop_.reset(loop);

        on_signal<&Service::stop>(SIGTERM);
        on_signal<&Service::stop>(SIGINT);
        on_signal<&Service::reload>(SIGHUP);
        on_signal<&Service::look>(SIGUSR1);
        uevents_ = on_readable<&Service::take_uevents>(hotplug_.fd());
        resumes_ = on_readable<&Service::take_resume>(resume_.fd());
        // On a full disk, only the copy is there to be removed.
        for (const std::string& directory : {directories_.state, directories_.runtime}) {
            if (!directory.empty() && !directories_.state.empty()) {
                watch_for_forgetting(directory);
            }
        }

        timer_ = on_time<&Service::look>({});
        // The loop answers the watchdog when it wakes anyway, and wakes for it only if it must.
        require(sd_event_set_watchdog(loop, 1), "cannot set up the watchdog");
    }

    void run() {
        log(watcher_.problem_entries());
        take_settings("watching");
        log(watcher_.load_history());
        look();
        arm_timer();
        sd_notify(0, "READY=1");
        require(sd_event_loop(loop_.get()), "the event loop failed");
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

private:
    using Handler = void (Service::*)();

    // An exception must not unwind through libsystemd, so it ends the loop and is thrown after.
    template <Handler handler> int handle() noexcept {
        try {
            (this->*handler)();
            arm_timer();
            return 0;
        } catch (...) {
            failure_ = std::current_exception();
            return sd_event_exit(loop_.get(), 0);
        }
    }

    template <Handler handler> EventSource on_time(Instant time) {
        const auto callback = [](sd_event_source*, std::uint64_t, void* self) {
            return static_cast<Service*>(self)->handle<handler>();
        };
        sd_event_source* source = nullptr;
        require(sd_event_add_time(loop_.get(), &source, CLOCK_MONOTONIC,
                                  static_cast<std::uint64_t>(time.count()), 0, callback, this),
                "cannot create a timer");
        return EventSource(source);
    }

    template <Handler handler> void on_signal(int signal) {
        const auto callback = [](sd_event_source*, const signalfd_siginfo*, void* self) {
            return static_cast<Service*>(self)->handle<handler>();
        };
        require(sd_event_add_signal(loop_.get(), nullptr, signal, callback, this),
                "cannot wait for signals");
    }

    template <Handler handler> EventSource on_readable(int fd) {
        const auto callback = [](sd_event_source*, int, std::uint32_t, void* self) {
            return static_cast<Service*>(self)->handle<handler>();
        };
        sd_event_source* source = nullptr;
        require(sd_event_add_io(loop_.get(), &source, fd, EPOLLIN, callback, this),
                "cannot wait for events");
        return EventSource(source);
    }

    void watch_for_forgetting(const std::string& directory) {
        const auto callback = [](sd_event_source*, const inotify_event* event, void* self) {
            return event->len > 0 && event->name == history_file_name
                       ? static_cast<Service*>(self)->handle<&Service::forget>()
                       : 0;
        };
        // A desktop can use up the machine's watches, which must not cost the whole service.
        if (const int result = sd_event_add_inotify(loop_.get(), nullptr, directory.c_str(),
                                                    IN_DELETE | IN_ONLYDIR, callback, this);
            result < 0) {
            log_.write(describe_problem({directory, 0, "cannot watch: " + errno_text(-result)},
                                        "restart the service after `history --forget`"));
        }
    }

    void forget() {
        log(watcher_.load_history());
        look();
    }

    void arm_timer() {
        const std::optional<Instant> next = schedule_.next_look(watcher_.deadline());
        if (next) {
            const Instant slack = std::clamp<Instant>((*next - now()) / 20, 1ms, max_timer_slack);
            sd_event_source_set_time(timer_.get(), static_cast<std::uint64_t>(next->count()));
            sd_event_source_set_time_accuracy(timer_.get(),
                                              static_cast<std::uint64_t>(slack.count()));
        }
        require(sd_event_source_set_enabled(timer_.get(), next ? SD_EVENT_ONESHOT : SD_EVENT_OFF),
                "cannot set the timer");
    }

    void look() {
        const Instant start = now();
        schedule_.note_look(start);
        log(watcher_.look(start, today()));
        log_.debug("looked at the displays");
        if (!meter_ && !watcher_.unmeasured().empty()) {
            start_measuring(watcher_.unmeasured().front());
        }
    }

    void start_measuring(const Output& output) {
        log_.debug("measuring " + output.name);
        const FrameMeter& meter = meter_.emplace(output);
        if (meter.wants_events()) {
            frames_ = on_readable<&Service::take_frames>(meter.fd());
        }
        meter_timer_ = on_time<&Service::finish_measuring>(
            meter.wants_events() ? now() + FrameMeter::time_limit : Instant{});
    }

    void take_frames() {
        if (meter_) {
            meter_->take_events();
            if (!meter_->wants_events()) {
                finish_measuring();
            }
        }
    }

    void stop_measuring() {
        frames_.reset();
        meter_timer_.reset();
        meter_.reset();
    }

    void finish_measuring() {
        frames_.reset();
        if (!meter_) {
            return;
        }
        const Measurement measurement = meter_->finish();
        watcher_.take_measurement(meter_->output(), measurement);
        stop_measuring();
        if (measurement.failure.empty()) {
            look();
        } else {
            // Like any burst of changes, so that a restless screen does not keep its card open.
            schedule_.note_event(now());
        }
    }

    void take_uevents() {
        const HotplugMonitor::News news = hotplug_.drain();
        if (news.overflowed) {
            log_.debug("udev's socket overflowed");
        }
        if (news.added || news.overflowed) {
            schedule_.note_arrival(now());
        } else if (news.names_connector) {
            schedule_.note_connector_event(now());
        } else if (news.changed) {
            schedule_.note_event(now());
        }
    }

    void take_resume() {
        log_.debug("the machine resumed, or its clock was set");
        resume_.rearm();
        // Frames that were timed across the sleep say nothing.
        stop_measuring();
        watcher_.outdate_measurements();
        schedule_.note_arrival(now());
    }

    void reload() {
        sd_notify(0, "RELOADING=1");
        const std::vector<LogEntry> refusals = watcher_.reload(load_());
        log(refusals);
        if (refusals.empty()) {
            take_settings("reloaded; watching");
        }
        look();
        sd_notify(0, "READY=1");
    }

    void stop() {
        sd_notify(0, "STOPPING=1");
        log(watcher_.flush());
        sd_event_exit(loop_.get(), 0);
    }

    void take_settings(std::string_view what) {
        const int poll_seconds = watcher_.setup().settings.poll_seconds;
        schedule_.set_poll_interval(std::chrono::seconds(poll_seconds));
        log_.info(fmt::format(
            "{} with {} panel files and {}", what, watcher_.setup().panels.count(),
            poll_seconds > 0 ? fmt::format("a poll every {} s", poll_seconds) : "no poll"));
    }

    void log(const std::vector<LogEntry>& entries) {
        for (const LogEntry& entry : entries) {
            log_.write(entry);
        }
    }

    std::function<Setup()> load_;
    HistoryDirectories directories_;
    Log log_;
    Watcher watcher_;
    Schedule schedule_;
    // Both listen before the first look, so that nothing falls between it and them.
    HotplugMonitor hotplug_;
    ResumeMonitor resume_;
    std::unique_ptr<sd_event, sd_event* (*)(sd_event*)> loop_{nullptr, sd_event_unref};
    std::optional<FrameMeter> meter_;
    EventSource uevents_;
    EventSource resumes_;
    EventSource timer_;
    EventSource frames_;
    EventSource meter_timer_;
    std::exception_ptr failure_;
};

} // namespace

void run_service(const std::function<Setup()>& load) {
    block_signals();
    Service(load).run();
}

} // namespace panelcheck
