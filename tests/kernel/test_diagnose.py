"""--diagnose, against the real journal and the kernel's own messages."""

import json

import pytest

from support.edid import HD_EDID, HD_OWN
from support.program import findings_of

DIAGNOSE = "panelcheck --once --diagnose"
AS_NOBODY = "setpriv --reuid=nobody --regid=nogroup"
# The tests run in order, since no line leaves a log again, and the last ones empty the journal.
SPOILS_THE_GUEST = True
KERNEL_OPTIONS = "amdgpu.dcdebugmask=0x10"


def diagnosed(laptop, prefix=""):
    """The panel's report, on which --once and a capture must agree."""
    [live] = laptop.report(f"{prefix} {DIAGNOSE}")[1]["outputs"]
    replayed = laptop.report(f"{prefix} panelcheck capture --diagnose | panelcheck check -")[1]
    assert replayed["outputs"] == [live]
    return live


def kinds_of(output):
    return [error["kind"] for error in output["diagnosis"]["errors"]]


@pytest.fixture
def override(laptop):
    def probe_with(name):
        # Linux 6.12 keeps the last EDID until the connector is off.
        laptop.guest.run(f"echo off >/sys/class/drm/{laptop.panel.name}/status")
        laptop.panel.take_edid_from_firmware(f"eDP-1:edid/{name}")
        laptop.guest.run("journalctl --sync")

    yield probe_with
    laptop.panel.take_edid_from_firmware("")


@pytest.mark.parametrize("prefix", ["", f"{AS_NOBODY} --groups=video,systemd-journal"],
                         ids=["root", "the journal's group"])
def test_a_healthy_boot_earns_no_errors(laptop, prefix):
    output = diagnosed(laptop, prefix)
    diagnosis = output["diagnosis"]
    assert (output["verdict"], diagnosis["log"], diagnosis["errors"]) == ("pass", "whole", [])
    assert diagnosis["features"]["variable-refresh"]["state"] == "absent"
    # It is for another driver.
    assert diagnosis["workarounds"] == []


def test_without_permission_it_names_what_it_needs(laptop):
    diagnosis = diagnosed(laptop, f"{AS_NOBODY} --clear-groups")["diagnosis"]
    assert diagnosis["log"] == "unread" and "systemd-journal" in diagnosis["log_gap"]
    assert "video" in diagnosis["features"]["variable-refresh"]["detail"]


def test_what_a_program_logs_is_not_the_kernels(laptop):
    line = "[drm] *ERROR* CPU pipe A FIFO underrun"
    laptop.guest.run(f"echo '<3>{line}' >/dev/kmsg; logger -p kern.err -t kernel '{line}'\n"
                     f"until journalctl _TRANSPORT=kernel | grep -q underrun; do sleep 0.1; done")
    assert kinds_of(diagnosed(laptop)) == []


def test_an_override_that_is_missing_warns_until_it_is_loaded(laptop, override):
    override("late.bin")
    output = diagnosed(laptop)
    assert kinds_of(output) == ["override-missing"]
    assert "edid/late.bin" in findings_of(output)["override-not-loaded"]
    capture = laptop.guest.run("panelcheck capture --diagnose")
    assert json.loads(capture)["panelcheck_capture"] == 1
    assert "Requesting" not in capture and "/dev/vda" not in capture

    laptop.guest.write("/lib/firmware/edid/late.bin", HD_EDID)
    override("late.bin")
    laptop.panel.set_mode(HD_OWN)
    assert "override-not-loaded" not in findings_of(diagnosed(laptop))


@pytest.mark.parametrize("name, content", [
    ("padded.bin", HD_EDID + bytes(128)), ("damaged.bin", HD_EDID[:-1] + bytes([HD_EDID[-1] ^ 1])),
], ids=["padded", "damaged"])
def test_an_override_that_is_refused_warns(laptop, override, name, content):
    laptop.guest.write(f"/lib/firmware/edid/{name}", content)
    override(name)
    output = diagnosed(laptop)
    assert "override-refused" in kinds_of(output)
    assert name in findings_of(output)["override-not-loaded"]


@pytest.mark.parametrize("command",
                         ["journalctl -k -b", "dmesg", "dmesg -x", "dmesg -r", "dmesg -t"])
def test_the_real_log_is_an_input_by_itself(laptop, override, command):
    override("absent.bin")
    [output] = laptop.report(f"{command} | panelcheck check -")[1]["outputs"]
    assert any("edid/absent.bin" in finding["message"] for finding in output["findings"]
               if finding["id"] == "override-not-loaded")
    assert [w["option"] for w in output["diagnosis"]["workarounds"]] == [KERNEL_OPTIONS]


def test_without_journalctl_root_reads_the_kernels_buffer(laptop, override):
    override("absent.bin")
    [output] = laptop.report(f"PATH=/nowhere /usr/bin/{DIAGNOSE}")[1]["outputs"]
    assert (output["diagnosis"]["log"], kinds_of(output)[0]) == ("whole", "override-missing")
    assert "underrun" not in kinds_of(output)


def test_a_journal_that_missed_messages_earns_nothing(laptop):
    laptop.guest.run("""
        echo on >/proc/sys/kernel/printk_devkmsg
        systemctl kill --signal=STOP systemd-journald
        for i in {1..1000}; do printf '<7>%0900d\\n' "$i" >/dev/kmsg; done
        kill -CONT "$(pidof systemd-journald)"
        until journalctl -q -t systemd-journald | grep -q Missed; do sleep 0.5; done""")
    diagnosis = diagnosed(laptop)["diagnosis"]
    assert diagnosis["log"] == "partial" and "missed" in diagnosis["log_gap"]


def test_a_log_that_has_lost_its_start_earns_nothing(laptop, override):
    laptop.guest.run("journalctl --rotate; sleep 1.1; journalctl --vacuum-time=1s")
    override("absent.bin")
    diagnosis = diagnosed(laptop)["diagnosis"]
    assert diagnosis["log"] == "partial" and "boot" in diagnosis["log_gap"]


def test_with_no_output_the_report_itself_has_the_diagnosis(laptop):
    code, report = laptop.report(f"{DIAGNOSE} --connector LVDS-9")
    assert (code, report["outputs"]) == (3, []) and report["diagnosis"]["errors"]
