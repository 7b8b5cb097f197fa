"""--once, capture and image, against what the kernel really says."""

import json

from kernel.guest import wait_for
from kernel.machine import PANEL, overclocked
from support.edid import FHD_EDID, HD_EDID, HD_OVERCLOCKED, HD_OWN
from support.program import checks_with

AS_NOBODY = "setpriv --reuid=nobody --regid=nogroup"
ONCE = "panelcheck --once"


def test_the_panels_own_timing_passes_for_a_member_of_video(machine):
    code, report = machine.report(f"{AS_NOBODY} --groups=video {ONCE}")
    [output] = report["outputs"]
    assert (code, output["name"], output["panel"]) == (0, machine.display.name, PANEL)
    active = output["modes"][0]
    assert (active["role"], active["clock_khz"], active["hblank"], active["vblank"]) == (
        "active", 73300, 160, 32)


def test_an_overclocked_timing_fails(machine):
    machine.display.set_mode(HD_OVERCLOCKED)
    code, report = machine.report(ONCE)
    assert (code, checks_with("fail", report["outputs"][0])) == (1, {"clock"})


def test_without_permission_it_says_so(guest):
    done = guest.attempt(f"{AS_NOBODY} --clear-groups {ONCE}")
    assert done.returncode == 3
    assert "Permission denied" in " ".join(done.stdout.split()) and "video" in done.stdout


def test_a_panel_that_is_off_is_not_judged(machine):
    machine.display.set_mode(HD_OVERCLOCKED)
    for command in ("blank", "disable"):
        machine.display.tell(command)
        code, report = machine.report(ONCE)
        assert (code, report["outputs"][0]["verdict"]) == (3, "unknown")


def test_wait_judges_the_first_mode_that_is_set(guest, display):
    display.tell("disable")
    assert guest.attempt(f"{ONCE} --wait 1").returncode == 3
    guest.run(f"rm -f /run/code; ({ONCE} --wait 170 || echo $? >/run/code) &>/dev/null &\nsleep 2")
    assert guest.attempt("test -e /run/code").returncode == 1
    display.set_mode(overclocked())
    assert wait_for(lambda: guest.attempt("cat /run/code").stdout, "the exit code") == "1\n"


def test_settle_opens_no_card_until_it_has_waited(guest, display):
    trace = guest.run(f"strace -e trace=openat,clock_nanosleep {ONCE} --wait 9 --settle 1.5 2>&1")
    before, opened, after = trace.partition(display.node)
    assert "tv_sec=1, tv_nsec=500000000" in before and opened and display.node not in after


def test_a_driver_without_vblanks_gives_a_note_that_only_strict_refuses(machine):
    code, report = machine.report(f"{ONCE} --measure")
    [note] = report["outputs"][0]["findings"]
    assert (code, note["id"], note["status"]) == (0, "not-measured", "note")
    assert "no vblanks" in note["message"]
    assert machine.report(f"{ONCE} --strict")[0] == 0
    assert machine.report(f"{ONCE} --strict --measure")[0] == 1


def test_expect_takes_a_second_source_and_refuses_another_panel(guest):
    assert guest.attempt(f"{ONCE} --expect B156HTN03.0 --expect {PANEL}").returncode == 0
    assert guest.attempt(f"{ONCE} --expect B156HTN03.0").returncode == 1


def test_a_capture_is_judged_as_the_machine_was(machine):
    for command, expected in [(f"mode {HD_OWN}", 0), (f"mode {HD_OVERCLOCKED}", 1), ("blank", 3)]:
        machine.display.tell(command)
        code, live = machine.report(ONCE)
        captured = machine.guest.run("panelcheck capture | tee /run/capture.json")
        replayed_code, replayed = machine.report("panelcheck check /run/capture.json")
        assert code == replayed_code == expected
        for key in ("verdict", "panel", "limits", "modes"):
            assert [o[key] for o in replayed["outputs"]] == [o[key] for o in live["outputs"]]
    assert machine.guest.run("uname -r") in json.dumps(json.loads(captured))


def test_an_edid_firmware_override_is_reported(machine):
    guest, display = machine.guest, machine.display
    parameter = "/sys/module/drm/parameters/edid_firmware"
    guest.write("/lib/firmware/edid/other.bin", FHD_EDID)
    display.stop_compositor()
    display.unbind()
    guest.run(f"printf edid/other.bin >{parameter}")
    try:
        display.bind()
        _, report = machine.report(ONCE)
    finally:
        guest.run(f"printf '\\0' >{parameter}")
    [output] = report["outputs"]
    assert output["panel"] == "B156HTN03.0"
    [override] = [f for f in output["findings"] if f["id"] == "edid-override"]
    assert "edid/other.bin" in override["message"]


def test_image_on_the_guests_own_root_tree(machine):
    command = f"panelcheck image / --panel {PANEL}"
    assert machine.report(command)[0] == 0

    machine.guest.write("/lib/firmware/edid/own.bin", HD_EDID)
    options = "/etc/modprobe.d/panel.conf"
    try:
        machine.guest.write(options, "options drm edid_firmware=eDP-1:edid/own.bin\n")
        assert machine.report(command)[0] == 0
        machine.guest.write(options, "# a typo\noptions drm edid_firmware=eDP-1:edid/onw.bin\n")
        code, report = machine.report(command)
    finally:
        machine.guest.run(f"rm {options}")
    assert code == 1 and f"{options}:2" in json.dumps(report)
