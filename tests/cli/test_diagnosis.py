"""A kernel's log as an input, and a diagnosis in a capture. The lines are made up."""

import json
import tomllib

import jsonschema
import pytest

from support import edid
from support.case_names import named
from support.listings import hex_rows, panel, xrandr
from support.program import CHECKOUT, findings_of, run, run_json

SCHEMA = json.loads((CHECKOUT / "data/report.schema.json").read_text())
INTEL = "i915 0000:00:02.0: [drm] "
AMD = "amdgpu 0000:c1:00.0: [drm] "
UNDERRUN = INTEL + "*ERROR* CPU pipe A FIFO underrun"
DMCUB = AMD + "*ERROR* dc_dmub_srv_log_diagnostic_data: DMCUB error - collecting diagnostic data"
MISSING = INTEL + '*ERROR* [CONNECTOR:9:{}] Requesting EDID firmware "a.bin" failed (err=-2)'
LVDS = "fsl-ldb 1.bridge: Configured LDB clock ({} Hz) does not match requested LVDS clock: {} Hz"


def log(*lines, release=None, options=None):
    boot = [f"Linux version {release} (a@b) (gcc 12) #1 SMP"] * bool(release)
    boot += [f"Command line: BOOT_IMAGE=/vmlinuz ro {options}"] * (options is not None)
    return "".join(f"[{n:5}.000000] {line}\n" for n, line in enumerate(boot + list(lines)))


def output_of(text, *options):
    report = run_json("check", "-", *options, stdin=text.encode())[1]
    jsonschema.validate(report, SCHEMA)
    [output] = report["outputs"]
    return output


def text_of(text):
    return " ".join(run("check", "-", stdin=text.encode()).stdout.split())


def kinds_of(output):
    return {error["kind"]: error["count"] for error in output["diagnosis"]["errors"]}


@pytest.mark.parametrize("line, kind, is_noted", named({
    "underrun": (UNDERRUN, "underrun", True),
    "underrun of an old chip": (INTEL + "*ERROR* pipe B underrun", "underrun", True),
    "self-refresh": (INTEL + "*ERROR* Timed out waiting PSR idle state", "self-refresh", True),
    "self-refresh given up": (
        "xe 0000:00:02.0: [drm:intel_psr_short_pulse [xe]] PSR Link CRC error, disabling PSR",
        "self-refresh", True),
    "display firmware": (DMCUB, "display-firmware", True),
    "flip": (AMD + "*ERROR* [CRTC:7:crtc-0] flip_done timed out", "frozen", True),
    "msm": ("[drm:dpu_encoder_frame_done_timeout:1] [dpu error]enc31 frame done timeout",
            "frozen", True),
    "firmware": (INTEL + "Failed to load DMC firmware i915/x.bin (-ENOENT). Disabling runtime "
                 "power management.", "firmware-missing", True),
    "LVDS clock": (LVDS.format(400_000_000, 490_000_000), "lvds-clock", True),
    "the panel's link": (INTEL + "*ERROR* [CONNECTOR:9:eDP-1][ENCODER:8:DDI A][DPRX] Failed to "
                         "enable link training", "link-training", True),
    "some link": (AMD + "enabling link 2 failed: 15", "link-training", False),
    "some EDID": (AMD + "*ERROR* No EDID read.", "edid-unread", False),
    "some block": ("EDID block 1 (tag 0x70) checksum is invalid, remainder is 9",
                   "edid-damaged", False),
    "an unused port": (INTEL + "[ENCODER:8:DDI A] failed to retrieve link info, disabling eDP",
                       "no-panel", False),
    "an unknown error": (AMD + "*ERROR* something new went wrong", "other", False),
    "a late update": (INTEL + "*ERROR* Atomic update failure on pipe A (start=1 end=2) time 9 us",
                      "late-update", False),
    "a register": (AMD + "REG_WAIT timeout 1us * 10 tries - f line:1", "late-register", False),
    "a whole frame": (INTEL + "Selective fetch area calculation failed in pipe A",
                      "whole-frame", False),
    "an unlisted panel": ("panel-simple-dp-aux aux-1: Unknown panel XYZ 0x0001, using "
                          "conservative timings", "unlisted-panel", False),
    "an ignored checksum": ("[drm] DisplayID checksum invalid, remainder is 9 (ignoring)",
                            "checksum-ignored", False),
}))
def test_each_error_is_counted_and_only_the_panels_own_is_noted(line, kind, is_noted):
    output = output_of(xrandr([panel()], True) + log(line, line))
    assert (output["verdict"], kinds_of(output)) == ("pass", {kind: 2})
    assert ("other-cause" in findings_of(output)) == is_noted


@pytest.mark.parametrize("line", named({
    "debug by its function": "i915 0000:00:02.0: [drm:f [i915]] no FIFO underrun was seen",
    "no mark of an error": INTEL + "FIFO underrun reporting is on",
    "debug by its number": "<7>[    1.0] EDID block 0 is all zeroes",
    "debug by its name": "kern  :debug : [    1.0] EDID block 0 is all zeroes",
    "a command": "$ dmesg | grep 'flip_done timed out'",
    "prose": "Others see a DMCUB error here, and I do not.",
    "another device": "[    1.0] mmc0: FIFO underrun",
    "a clock that is 1 Hz off": "[    1.0] " + LVDS.format(489_999_999, 490_000_000),
}))
def test_the_same_words_elsewhere_are_no_error(line):
    assert kinds_of(output_of(log(release="6.12.1") + line + "\n")) == {}


@pytest.mark.parametrize("shape", named({
    "bare": "{}", "raw": "<3>[    1.0] {}", "decoded": "kern  :err   : [    1.0] {}",
    "kmsg": "3,812,1000,-;{}", "journal": "Jan 05 10:00:01 laptop kernel: {}",
    "quoted": "> [Tue Jan  5 10:00:01 2027] {}",
}))
def test_a_log_alone_is_an_input_in_any_shape(shape):
    for line in (UNDERRUN, UNDERRUN.replace("*", "")):
        text = f"{shape.format(line)}\n" * 3
        assert run("check", "-", stdin=text.encode()).returncode == 3
        assert kinds_of(output_of(text)) == {"underrun": 3}


def test_a_log_takes_the_edid_that_is_given(hd_file):
    output = output_of(log(UNDERRUN), "--edid", hd_file)
    assert output["edid"] and findings_of(output)["other-cause"].startswith("line 1 ")


def test_a_late_update_matters_once_it_is_frequent():
    line = INTEL + "*ERROR* Atomic update failure on pipe A (start=1 end=2) time 9 us"
    assert "other-cause" not in findings_of(output_of(log(*[line] * 20)))
    assert "other-cause" in findings_of(output_of(log(*[line] * 21)))


def test_a_clean_log_claims_no_more_than_its_lines():
    assert "none in these lines" in text_of(log(release="6.12.1"))
    monitors = text_of(log(MISSING.format("HDMI-A-1")))
    assert "1 about another display" in monitors and "none in" not in monitors


@pytest.mark.parametrize("lines, options, warns", named({
    "not found": ([MISSING.format("eDP-1")], None, True),
    "refused": ([INTEL + '*ERROR* Invalid firmware EDID "a.bin"'], None, True),
    "refused by 6.1": (['[drm:edid_load [drm]] *ERROR* Size of EDID firmware "a.bin" is invalid '
                        "(expected 128, got 256"], "drm.edid_firmware=eDP-1:a.bin", True),
    "a monitor's, by its line": ([MISSING.format("DP-1")], None, False),
    "a monitor's, by the option": ([INTEL + '*ERROR* Invalid firmware EDID "a.bin"'],
                                   "drm.edid_firmware=DP-1:a.bin", False),
}))
def test_an_override_that_was_not_loaded_warns(lines, options, warns):
    output = output_of(xrandr([panel()], True) + log(*lines, options=options))
    assert output["verdict"] == ("warn" if warns else "pass")
    assert ("a.bin" in findings_of(output).get("override-not-loaded", "")) == warns


@pytest.mark.parametrize("line, release, options, wanted", named({
    "amdgpu": (DMCUB, "6.12.1", "", "amdgpu.dcdebugmask=0x410"),
    "half set": (DMCUB, "6.12.1", "amdgpu.dcdebugmask=0x12", "amdgpu.dcdebugmask=0x412"),
    "the last one counts": (DMCUB, "6.12.1", "amdgpu.dcdebugmask=0x410 amdgpu.dcdebugmask=4",
                            "amdgpu.dcdebugmask=0x414"),
    "set in decimal": (DMCUB, "6.12.1", "amdgpu.dcdebugmask=1040", "amdgpu.dcdebugmask=0xc10"),
    "underrun": (UNDERRUN, "6.12.1", "", "i915.enable_dc=0"),
    "underrun again": (UNDERRUN, "6.12.1", "i915.enable-dc=0", "i915.enable_fbc=0"),
    "old kernel": (INTEL + "PSR aux error", "6.12.1", "", "i915.enable_psr=0"),
    "new kernel": (INTEL + "PSR aux error", "7.3.0", "i915.enable_psr=0",
                   "i915.enable_panel_replay=0"),
    "wrong prefix": ("xe 0000:00:02.0: [drm] PSR aux error", "6.12.1", "i915.enable_psr=0",
                     "xe.enable_psr=0"),
}))
def test_the_next_option_fits_the_driver_the_kernel_and_what_is_set(line, release, options, wanted):
    step = output_of(log(line, release=release, options=options))["diagnosis"]["next"]
    assert step["options"] == [wanted] and wanted in step["message"]


@pytest.mark.parametrize("line", [DMCUB, UNDERRUN], ids=["amdgpu", "i915"])
def test_following_the_advice_never_repeats_a_step_and_comes_to_an_end(line):
    taken = []
    for _ in range(10):
        text = log(line, release="7.3.0", options=" ".join(taken))
        step = output_of(text)["diagnosis"]["next"]
        assert not set(step["options"]) & set(taken)
        taken += step["options"]
    assert len(taken) >= 4 and "no further workaround" in step["message"]


def test_a_workaround_says_what_it_does_in_this_kernel():
    def listed(release, options):
        diagnosis = output_of(log(UNDERRUN, release=release, options=options))["diagnosis"]
        return [(w["effective"], w["message"]) for w in diagnosis["workarounds"]]

    assert listed("6.12.1", "i915.enable_psr=1") == [(True, "switches off PSR2 and Panel Replay")]
    assert listed("7.3.0", "i915.enable_psr=1") == [(True, "switches off PSR2")]
    assert listed("6.12.1", "i915.enable_psr=-1 amdgpu.abmlevel=0") == []
    for useless in ("xe.enable_psr=0", "i915.enable_panel_replay=0"):
        assert [effective for effective, _ in listed("6.12.1", useless)] == [False]


def test_an_option_in_prose_is_not_in_force():
    diagnosis = output_of("I will try amdgpu.dcdebugmask=0x410\n" + log(DMCUB))["diagnosis"]
    assert diagnosis["workarounds"] == [] and "command line" in diagnosis["workarounds_gap"]


def test_a_text_with_no_log_has_no_diagnosis():
    assert "diagnosis" not in output_of(xrandr([panel()], True))


def captured(**symptoms):
    capture = json.loads((CHECKOUT / "data/example-capture.json").read_text())
    capture["outputs"][0]["symptoms"] = {"log": "whole", **symptoms}
    return json.dumps(capture)


@pytest.mark.parametrize("extent, said", named({
    "whole": ("whole", "Errors none since the boot"),
    "partial": ("partial", "Errors not known: why"),
    "unread": ("unread", "Errors not known: why"),
}))
def test_no_errors_needs_the_whole_log(extent, said):
    assert said in text_of(captured(log=extent, log_gap="why"))


def test_a_capture_may_hold_hostile_text_and_a_later_releases_kinds():
    text = captured(errors=[{"kind": "new\x1b[31m", "count": 2}], parameters={"nodot": 1},
                    features={"self-refresh": {"state": "active", "detail": "\x1b[2J"}})
    assert kinds_of(output_of(text)) == {"new\x1b[31m": 2}
    assert "2 times" in text_of(text) and "\x1b" not in text_of(text)


@pytest.mark.parametrize("symptoms, key", named({
    "an extent": ({"log": "all"}, "log"),
    "a count": ({"errors": [{"kind": "frozen", "count": 1e99}]}, "count"),
    "an error": ({"errors": [3]}, "count"),
    "a state": ({"features": {"self-refresh": "on"}}, "state"),
    "a parameter": ({"parameters": {"amdgpu.dcdebugmask": "0x10"}}, "amdgpu.dcdebugmask"),
}))
def test_a_fault_in_a_captures_symptoms_names_its_key(symptoms, key):
    done = run("check", "-", stdin=captured(**symptoms).encode())
    assert done.returncode == 2 and f'outputs[0]: "{key}" must be' in done.stderr


def test_the_service_does_not_diagnose():
    done = run("--diagnose")
    assert done.returncode == 2 and "--once" in done.stderr


def test_the_manual_lists_every_kind_of_error():
    manual = (CHECKOUT / "man/panelcheck.1.scd").read_text()
    kinds = tomllib.loads((CHECKOUT / "data/diagnosis.toml").read_text())["kind"]
    assert kinds and [kind["id"] for kind in kinds if f"_{kind['id']}_" not in manual] == []


DARK = "eDP-1 connected (normal left inverted right x axis y axis)\n"
UNPLUGGED = "DP-1 disconnected (normal left inverted right x axis y axis)\n"
SCREEN = "Screen 0: minimum 320 x 200, current 1024 x 768, maximum 16384 x 16384\n"
PROPERTY = "\tEDID: \n" + hex_rows(edid.HD_EDID, "\t\t")


@pytest.mark.parametrize("text, finding", named({
    "with properties": (DARK + PROPERTY + UNPLUGGED, "no-modes"),
    "plain": (SCREEN + DARK + UNPLUGGED + "\n" + hex_rows(edid.HD_EDID), "no-modes"),
    "a closed lid": (DARK + PROPERTY + "   1366x768  60.04 +\n" + UNPLUGGED, "display-off"),
    "headings from grep": (DARK + UNPLUGGED + "\n" + hex_rows(edid.HD_EDID), "display-off"),
}))
def test_a_listed_panel_with_no_modes_is_not_blamed_on_the_lid(text, finding):
    output = output_of(text)
    assert output["verdict"] == "unknown"
    assert set(findings_of(output)) & {"no-modes", "display-off"} == {finding}


def test_the_words_that_init_gets_do_not_replace_the_command_line():
    said = text_of(log('Unknown kernel command line parameters "BOOT_IMAGE=/vmlinuz a", will be '
                       "passed to user space.", "    BOOT_IMAGE=/vmlinuz", DMCUB,
                       options="amdgpu.dcdebugmask=0x410"))
    assert "boot with amdgpu.dcdebugmask=0xc10" in said


@pytest.mark.parametrize("lines, said, unsaid", named({
    "a trace": (["WARNING: CPU: 0 PID: 10 at drivers/gpu/drm/amd/a.c:5 f+0x1/0x2 [amdgpu]"],
                "a WARNING", "none in these"),
    "a failed assertion": ([INTEL + "drm_WARN_ON(wakeref)"], "a WARNING", "none in these"),
    "no console": ([AMD + "Cannot find any crtc or sizes"], "harmless", "line 1 shows"),
    "an adapter": ([INTEL + "loaded", "usb 2-2: [drm] *ERROR* flip_done timed out"],
                   "another display or GPU", "frozen"),
    "a monitor's stall": ([INTEL + "*ERROR* flip_done timed out",
                           INTEL + "*ERROR* [CONNECTOR:9:DP-3] commit wait timed out"],
                          "perhaps not about this panel", "shows a frozen"),
    "the panel's port": ([INTEL + "*ERROR* Timeout waiting for DDI BUF A to get active"],
                         "enable_psr=0", "cable"),
    "DSI": ([INTEL + "*ERROR* DSI header credits not released"], "another kernel", "enable_psr"),
    "an old kernel": (["[drm] Initialized i915 1.6.0 20200114 for 0000:00:02.0 on minor 0"],
                      "i915.enable_psr=0", "which driver"),
}))
def test_what_a_line_is_taken_for(lines, said, unsaid):
    report = text_of(log(*lines))
    assert said in report and unsaid not in report


def test_nomodeset_is_named_and_a_log_alone_leads_with_its_diagnosis():
    report = text_of(log(release="6.12.0", options="nomodeset"))
    assert report.index("remove nomodeset") < report.index("no limits")
