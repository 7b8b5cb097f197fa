"""Timing the frames of an eDP panel whose PLL misses its clock."""

import itertools
import json
import re

import pytest

from kernel.guest import wait_for
from kernel.laptop import PARAMETERS
from kernel.machine import PANEL
from kernel.service import LOOKED, kinds
from support.edid import HD_48_HZ, HD_OWN, build
from support.program import checks_with

SPOILS_THE_GUEST = True
MEASURE = "setpriv --reuid=nobody --regid=nogroup --groups=video panelcheck --once --measure"
MEASURING = "measure = true\npoll_seconds = 0\n"
OWN_HZ = 73.3e6 / 1526 / 800
# Its 13 vblanks take up the whole time limit, which leaves time to disturb them.
AT_7_HZ = "8.55 1366 1406 1438 1526 768 771 777 800"


def measured_mode(report):
    [output] = report["outputs"]
    [mode] = [mode for mode in output["modes"] if mode["role"] == "measured"]
    return mode


def why_unmeasured_after(laptop, disturbance):
    laptop.panel.light(AT_7_HZ)
    report = laptop.guest.run(f"""
        : >/run/trace
        strace -o /run/trace -e trace=ioctl panelcheck --once --measure --format json >/run/report &
        until (($(grep -c QUEUE_SEQUENCE /run/trace) == 13)); do sleep 0.02; done
        {disturbance}
        wait $! || true; cat /run/report""")
    [output] = json.loads(report)["outputs"]
    assert [mode["role"] for mode in output["modes"]] == ["active", "advertised"]
    [note] = [finding for finding in output["findings"] if finding["id"] == "not-measured"]
    assert note["status"] == "note"
    return note["message"]


def test_an_internal_panel_is_selected_without_a_table_and_another_display_is_not(laptop):
    laptop.panel.light(edid=build("XYZ0001", [HD_OWN]))
    code, report = laptop.report("panelcheck --once")
    [output] = report["outputs"]
    assert (code, output["name"], output["limits"]) == (0, laptop.panel.name, "edid")
    assert len(laptop.report("panelcheck --once --all")[1]["outputs"]) == 2


@pytest.mark.parametrize("permille, verdict, failing", [
    (1000, "pass", set()), (970, "pass", set()), (1150, "fail", {"clock"}),
    (500, "fail", {"clock"})])
def test_the_real_clock_is_measured_judged_and_replayed(laptop, permille, verdict, failing):
    laptop.panel.light(clock_permille=permille)
    assert laptop.report("panelcheck --once")[1]["verdict"] == "pass"

    _, live = laptop.report(MEASURE)
    laptop.guest.run("panelcheck capture --measure --output /run/capture.json")
    for report in (live, laptop.report("panelcheck check /run/capture.json")[1]):
        mode = measured_mode(report)
        assert mode["refresh_hz"] == pytest.approx(OWN_HZ * permille / 1000, rel=0.001)
        assert mode["clock_khz"] == pytest.approx(73.3 * permille, rel=0.001)
        assert (mode["basis"], report["verdict"]) == ("vblank", verdict)
        assert checks_with("fail", report["outputs"][0]) == failing


def test_without_a_table_a_clock_that_is_3_percent_slow_is_doubtful(laptop):
    laptop.panel.light(clock_permille=970, edid=build("XYZ0001", [HD_OWN]))
    code, report = laptop.report(MEASURE)
    assert (code, checks_with("warn", report["outputs"][0])) == (0, {"clock", "refresh"})


def test_it_waits_for_half_a_second_of_frames_and_asks_for_nothing_else(laptop):
    trace = laptop.guest.run("strace -e trace=ioctl panelcheck --once --measure 2>&1 >/dev/null")
    asked = re.findall(r"DRM_IOCTL_(\w+)", trace)
    assert asked.count("CRTC_QUEUE_SEQUENCE") == 31
    assert {name for name in asked if "GET" not in name} == {
        "DROP_MASTER", "SET_CLIENT_CAP", "VERSION", "CRTC_QUEUE_SEQUENCE"}


def test_a_screen_that_blanks_or_changes_mode_meanwhile_gives_a_note(laptop):
    script_for = laptop.panel.script_for
    assert "went dark" in why_unmeasured_after(laptop, script_for("blank"))
    assert "mode changed" in why_unmeasured_after(laptop, script_for(f"mode {HD_48_HZ}"))


def test_the_service_catches_a_fast_clock_only_when_it_measures(laptop):
    laptop.panel.light(clock_permille=1150)
    service = laptop.service
    service.start()
    assert kinds(service.settled_entries()) == ["in_spec"]

    laptop.guest.write("/etc/panelcheck/panelcheck.toml", MEASURING)
    service.reload()
    [entry] = service.wait_for_kind("violation")
    assert [entry[f"PANELCHECK_{name}"] for name in ("ROLE", "BASIS", "CHECK", "PANEL")] == [
        "measured", "vblank", "clock", PANEL]
    assert float(entry["PANELCHECK_VALUE"]) == pytest.approx(73.3 * 1.15, rel=0.001)


def test_the_service_measures_once_for_each_mode_and_not_at_a_poll(laptop):
    service = laptop.service
    service.start("measure = true\npoll_seconds = 1\n")
    [entry] = service.wait_for_kind("in_spec")
    assert entry["PANELCHECK_ROLE"] == "measured"
    service.wait_for_looks(5)
    laptop.panel.tell("blank")
    service.settled_entries()
    laptop.panel.tell("unblank")
    assert kinds(service.settled_entries()) == ["in_spec"]
    assert service.count("measuring") == 1

    laptop.panel.light("74 1366 1406 1438 1526 768 771 777 808", clock_permille=1150)
    service.wait_for_kind("violation")
    service.settled_entries()
    assert service.count("measuring") == 2
    wait_for(lambda: not any("/dev/dri" in path for path in service.open_files()), "the close")


def test_the_service_goes_on_looking_while_it_measures(laptop):
    laptop.panel.light(AT_7_HZ)
    service = laptop.service
    service.start("measure = true\npoll_seconds = 1\n")
    wait_for(lambda: service.count("measured"), "the measurement")
    messages = [entry["MESSAGE"] for entry in service.journal()]
    meanwhile = itertools.takewhile(lambda message: "measured" not in message,
                                    messages[messages.index(f"measuring {laptop.panel.name}"):])
    assert LOOKED in meanwhile


# The last, since the panel is gone for good.
def test_a_gpu_that_vanishes_meanwhile_gives_a_note(laptop):
    assert "No such device" in why_unmeasured_after(laptop, f"echo 1 >{PARAMETERS}/unplug")
