#include "panelcheck/source/capture/capture.hpp"
#include "panelcheck/source/live/symptoms.hpp"
#include "support/fixtures.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace panelcheck::test {
namespace {

using Options = std::vector<std::string>;
using States = std::vector<FeatureState>;

// A made-up laptop with a lit panel on card1, whose files have the layout of Linux 6.12's.
class Diagnosed : public testing::Test {
protected:
    using enum FeatureState;

    ~Diagnosed() override {
        std::error_code ignored;
        std::filesystem::remove_all(system.root, ignored);
    }

    void put(const std::string& path, const std::string& content) const {
        const std::filesystem::path whole = system.root + path;
        std::filesystem::create_directories(whole.parent_path());
        std::ofstream(whole) << content;
    }
    void put_debugfs(const std::string& name, const std::string& content) const {
        put("/sys/kernel/debug/dri/1/" + name, content);
    }
    void put_parameter(const std::string& name, const std::string& value) const {
        put("/sys/module/" + connector.driver + "/parameters/" + name, value + "\n");
    }
    void log(const std::string& line) { system.log.messages.read(line, 0, 3); }

    // Through a capture, which must keep all of it.
    [[nodiscard]] OutputReport report() const {
        Snapshot live{
            {{.name = "card1-eDP-1", .edid = hd_panel().bytes(), .connector = connector}}};
        read_symptoms(live, system);
        const Output replayed =
            parse_capture(write_capture(live), "capture").value_or(Snapshot{}).outputs.at(0);
        EXPECT_EQ(replayed.symptoms, live.outputs[0].symptoms);
        return Pipeline(shipped_panels(), {}).judge(replayed);
    }
    [[nodiscard]] Diagnosis diagnosis() const { return report().diagnosis.value_or(Diagnosis{}); }
    [[nodiscard]] States states() const {
        const Symptoms symptoms = diagnosis().symptoms;
        States all;
        for (const std::string_view id : feature_ids) {
            all.push_back(symptoms.features.at(std::string(id)).state);
        }
        return all;
    }
    [[nodiscard]] std::string detail(const std::string& id) const {
        return diagnosis().symptoms.features.at(id).detail;
    }

    // The names of the files in a directory that a diagnosis opens.
    [[nodiscard]] Ids opened_in(const std::string& directory) const {
        const int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
        EXPECT_GE(inotify_add_watch(watch, (system.root + directory).c_str(), IN_OPEN), 0);
        EXPECT_TRUE(report().diagnosis);
        alignas(inotify_event) std::array<char, 4096> events{};
        const ssize_t size = read(watch, events.data(), events.size());
        close(watch);
        Ids names;
        for (ssize_t at = 0; at < size;) {
            inotify_event event{};
            std::memcpy(&event, events.data() + at, sizeof event);
            names.emplace(events.data() + at + sizeof event);
            at += static_cast<ssize_t>(sizeof event + event.len);
        }
        return names;
    }

    Connector connector{.type = "eDP",
                        .driver = "i915",
                        .kernel_release = "6.12.1",
                        .activity = Activity::on,
                        .requested = Mode{parse_modeline(hd_60), true, true},
                        .modes = {Mode{parse_modeline(hd_60), true, true}}};
    DiagnosedSystem system{.log = {.extent = LogExtent::whole},
                           .is_root = true,
                           .root = testing::TempDir() + "panelcheck-symptoms-" +
                                   std::to_string(getpid())};
};

TEST_F(Diagnosed, IntelShowsWhatIsActive) {
    const std::string both = "Sink support: PSR = yes [0x03], Panel Replay = yes, Panel Replay "
                             "Selective Update = no\nPSR mode: ";
    for (const auto& [status, self_refresh, replay] :
         std::vector<std::tuple<std::string, FeatureState, FeatureState>>{
             {both + "PSR2 enabled (Early Transport)\n", active, off},
             {both + "Panel Replay enabled\n", off, active},
             {both + "Panel Replay Selective Update enabled\n", off, active},
             {both + "disabled\nPSR sink not reliable: no\n", off, off},
             {"Sink support: PSR = no, Panel Replay = no, Panel Replay Selective Update = no\n",
              absent, absent},
             {both + "something new\n", unknown, unknown}}) {
        put_debugfs("eDP-1/i915_psr_status", status);
        EXPECT_EQ(states(), (States{self_refresh, replay, absent, absent})) << status;
    }
}

TEST_F(Diagnosed, LinuxSixPointOneHasOneFileForTheCard) {
    put_debugfs("i915_edp_psr_status", "Sink support: yes [0x01]\nPSR mode: PSR1 enabled\n");
    EXPECT_EQ(states(), (States{active, absent, absent, absent}));
    EXPECT_EQ(detail("self-refresh"), "PSR1");
}

TEST_F(Diagnosed, AmdgpuShowsOnlyWhatIsSetUp) {
    connector.driver = "amdgpu";
    connector.vrr_capable = true;
    put_debugfs("eDP-1/psr_capability", "Sink support: yes [0x03]\nDriver support: no\n");
    put_debugfs("eDP-1/replay_capability",
                "Sink support: yes\nDriver support: yes\nConfig support: yes\n");
    put_parameter("abmlevel", "-1");
    put("/sys/class/drm/card1-eDP-1/amdgpu/panel_power_savings", "3\n");
    EXPECT_EQ(states(), (States{off, set_up, set_up, off}));
    EXPECT_EQ(detail("adaptive-backlight"), "at level 3 of 4");

    put_debugfs("eDP-1/psr_capability", "Sink support: yes [0x03]\nDriver support: yes [0x01]\n");
    EXPECT_EQ(detail("self-refresh"), "PSR-SU");
}

TEST_F(Diagnosed, MsmIsFoundByItsPlatformDriverAndNeedsItsOptionTakenBack) {
    connector.driver = "msm_dpu";
    put_debugfs("state", "connector[31]: DP-1\n\tself_refresh_aware=0\n"
                         "connector[33]: eDP-1\n\tself_refresh_aware=1\n");
    put("/proc/cmdline", "quiet msm.psr_enabled=Y\n");
    EXPECT_EQ(states(), (States{set_up, absent, absent, absent}));
    EXPECT_EQ(diagnosis().next.options, Options{"msm.psr_enabled=0"});

    put("/proc/cmdline", "quiet\n");
    EXPECT_EQ(diagnosis().next.options, Options{});
}

TEST_F(Diagnosed, DebugfsIsOpenedOnlyByRootUnderALitPanelAndOnlyWhereThatIsSafe) {
    const std::string directory = "/sys/kernel/debug/dri/1/eDP-1";
    for (const char* const name :
         {"i915_psr_status", "i915_psr_sink_status", "psr_capability", "replay_capability",
          "psr_state", "replay_state", "psr_residency", "replay_residency", "dsc_clock_en"}) {
        put(directory + "/" + name, "text\n");
    }
    EXPECT_EQ(opened_in(directory), Ids{"i915_psr_status"});
    connector.driver = "amdgpu";
    EXPECT_EQ(opened_in(directory), (Ids{"psr_capability", "replay_capability"}));

    connector.driver = "xe";
    system.is_root = false;
    EXPECT_EQ(opened_in(directory), Ids{});
    EXPECT_EQ(detail("self-refresh"), "it needs root");

    system.is_root = true;
    connector.requested.reset();
    connector.activity = Activity::gpu_asleep;
    EXPECT_EQ(opened_in(directory), Ids{});
    EXPECT_THAT(detail("self-refresh"), testing::HasSubstr("lit"));
}

TEST_F(Diagnosed, TheParametersThatTheKernelHasDecideTheRuleForReplay) {
    connector.driver = "xe";
    put_parameter("enable_psr", "-1");
    EXPECT_EQ(diagnosis().next.options, Options{"xe.enable_psr=0"});
    put_parameter("enable_panel_replay", "-1");
    EXPECT_EQ(diagnosis().next.options, (Options{"xe.enable_psr=0", "xe.enable_panel_replay=0"}));
    put_parameter("enable_psr", "0");
    EXPECT_EQ(diagnosis().next.options, Options{"xe.enable_panel_replay=0"});
}

TEST_F(Diagnosed, WhatIsInForceOutranksTheCommandLineAndThatOutranksModprobe) {
    connector.driver = "amdgpu";
    put("/usr/lib/modprobe.d/a.conf", "options amdgpu abmlevel=0\n");
    put("/etc/modprobe.d/a.conf", "# options amdgpu sg_display=0\n"
                                  "options amdgpu \\\n  dcdebugmask=0x2\n");
    EXPECT_EQ(diagnosis().next.options, Options{"amdgpu.dcdebugmask=0x412"});
    EXPECT_EQ(diagnosis().workarounds.size(), 1);
    put("/proc/cmdline", "root=secret amdgpu.dcdebugmask=0x40 -- amdgpu.dcdebugmask=0\n");
    EXPECT_EQ(diagnosis().next.options, Options{"amdgpu.dcdebugmask=0x450"});
    put_parameter("dcdebugmask", "2048");
    EXPECT_EQ(diagnosis().next.options, Options{"amdgpu.dcdebugmask=0xc10"});
}

TEST_F(Diagnosed, NothingIsSwitchedOffThatIsOffUnlessItFailed) {
    put_debugfs(
        "eDP-1/i915_psr_status",
        "Sink support: PSR = yes [0x01], Panel Replay = no, Panel Replay Selective Update = "
        "no\nPSR mode: disabled\nPSR sink not reliable: yes\n");
    put_parameter("enable_psr", "-1");
    put_parameter("enable_dc", "-1");
    EXPECT_THAT(detail("self-refresh"), testing::HasSubstr("gave it up"));
    EXPECT_EQ(diagnosis().next.options, Options{"i915.enable_dc=0"});
    log("i915 0000:00:02.0: [drm] [transcoder A] PSR aux error");
    EXPECT_EQ(diagnosis().next.options, Options{"i915.enable_psr=0"});
}

TEST_F(Diagnosed, ABadTimingThenTheLinkThenVariableRefreshComeFirst) {
    connector.driver = "amdgpu";
    connector.vrr_capable = connector.vrr_enabled = true;
    EXPECT_THAT(diagnosis().next.message, testing::HasSubstr("variable refresh off"));
    connector.is_link_bad = true;
    EXPECT_THAT(diagnosis().next.message, testing::HasSubstr("cable"));
    connector.requested = Mode{parse_modeline("95 1366 1406 1438 1526 768 771 777 800")};
    EXPECT_THAT(diagnosis().next.message, testing::StartsWith("mend"));
}

TEST_F(Diagnosed, TheErrorsOfAnotherGpuOrPortAreCountedApart) {
    connector.driver = "amdgpu";
    put("/sys/class/drm/card1/dev", "");
    std::filesystem::create_symlink("../../../0000:c1:00.0",
                                    system.root + "/sys/class/drm/card1/device");
    log("amdgpu 0000:03:00.0: [drm] *ERROR* [CRTC:1:crtc-0] flip_done timed out");
    log("amdgpu 0000:c1:00.0: [drm] *ERROR* [CONNECTOR:2:eDP-2] commit wait timed out");
    log("amdgpu 0000:c1:00.0: [drm] *ERROR* [CONNECTOR:3:eDP-1] commit wait timed out");
    EXPECT_EQ(diagnosis().symptoms.errors, (std::vector<LoggedError>{{"frozen", 1}}));
    EXPECT_EQ(diagnosis().symptoms.errors_elsewhere, 2);
}

TEST_F(Diagnosed, AnOverrideWarnsUntilALaterProbeHasLoadedIt) {
    log("[drm] *ERROR* Invalid firmware EDID \"edid/monitor.bin\"");
    connector.edid_firmware = "edid/a.bin";
    EXPECT_EQ(ids_with(Status::warn, report().findings), Ids{});

    log("[drm] *ERROR* [CONNECTOR:3:eDP-1] Requesting EDID firmware \"edid/a.bin\" failed "
        "(err=-2)");
    EXPECT_EQ(ids_with(Status::warn, report().findings), Ids{"override-not-loaded"});
    EXPECT_FALSE(report().identity.is_override);

    const Bytes edid = hd_panel().bytes();
    put("/lib/firmware/updates/edid/a.bin", std::string(edid.begin(), edid.end()));
    EXPECT_EQ(ids_with(Status::warn, report().findings), Ids{});
    EXPECT_TRUE(report().identity.is_override);
}

TEST_F(Diagnosed, AMachineWithNoOutputStillHasItsLogRead) {
    log("i915 0000:00:02.0: [drm] [ENCODER:1:DDI A] failed to retrieve link info, disabling eDP");
    Snapshot machine;
    read_symptoms(machine, system);
    Pipeline pipeline(shipped_panels(), {});
    pipeline.account_for(parse_capture(write_capture(machine), "capture").value_or(Snapshot{}));
    EXPECT_EQ(pipeline.summary().diagnosis.value_or(Diagnosis{}).next.against, "no-panel");
}

} // namespace
} // namespace panelcheck::test
