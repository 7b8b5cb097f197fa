"""What the installed service remembers of a panel, across restarts and reboots."""

import json

import pytest

from kernel.guest import wait_for
from kernel.laptop import Panel
from kernel.service import kinds
from support.edid import FHD_OWN, build, range_limits

KEPT = "/var/lib/panelcheck/history.json"
AS_USER = "setpriv --reuid=nobody --regid=nogroup --groups=video"
FHD_120_HZ = "280 1920 1968 2068 2100 1080 1083 1084 1110"
FAST_EDID = build("XYZ0001", [FHD_OWN, FHD_120_HZ], descriptors=[range_limits(48, 120, 280)],
                  serial=0x47114711)
SPOILS_THE_GUEST = True


@pytest.fixture
def laptop(laptop):
    """Its service has seen the panel with both rates."""
    laptop.panel.light(FHD_OWN, edid=FAST_EDID)
    laptop.service.start('poll_seconds = 0\ntextfile = "/run/panelcheck/panelcheck.prom"\n')
    return laptop


def findings(laptop):
    """A user's --once, on which a capture must agree."""
    def of(command):
        [output] = laptop.report(command)[1]["outputs"]
        return output["verdict"], {found["id"]: found["message"] for found in output["findings"]}

    live = of(f"{AS_USER} panelcheck --once")
    assert of(f"{AS_USER} panelcheck capture | panelcheck check -") == live
    return live


def offers(laptop):
    return json.loads(laptop.guest.run(f"{AS_USER} panelcheck history --format json"))["offers"]


def change_to(laptop, edid, max_clock_khz=0):
    """Returns once the service has recorded it."""
    before = len(offers(laptop))
    laptop.panel.light(FHD_OWN, edid=edid, max_clock_khz=max_clock_khz)
    laptop.service.signal("USR1")
    wait_for(lambda: len(offers(laptop)) > before, "the new offer")


def told(laptop):
    return [(kind, entry.get("PANELCHECK_FINDING")) for entry in laptop.service.settled_entries()
            for kind in kinds([entry]) if kind != "in_spec"]


def restart(laptop):
    laptop.service.stop()
    laptop.service.start(settings=None)


def test_a_lost_rate_warns_until_it_returns(laptop):
    change_to(laptop, FAST_EDID, max_clock_khz=200_000)
    [entry] = laptop.service.wait_for_kind("lost")
    kernel, today = laptop.guest.run("uname -r; date +%F").split()
    verdict, found = findings(laptop)
    assert verdict == "warn" and entry["MESSAGE"].endswith(found["rate-lost"])
    assert f"120.12 Hz was offered under Linux {kernel} until {today}" in found["rate-lost"]
    assert "has lost a rate" in laptop.guest.run(
        f"journalctl -x --lines=1 MESSAGE_ID={entry['MESSAGE_ID']}")
    metrics = laptop.guest.run("cat /run/panelcheck/panelcheck.prom")
    assert 'finding="rate-lost"' in metrics
    assert 'panelcheck_machine_info{vendor="QEMU",product="Standard PC' in metrics

    restart(laptop)
    assert ("lost", "rate-lost") in told(laptop)
    restart(laptop)
    change_to(laptop, FAST_EDID)
    assert told(laptop)[-1] == ("returned", "rate-lost")
    assert findings(laptop)[0] == "pass"


def test_forgetting_needs_root_and_accepts_the_present(laptop):
    change_to(laptop, FAST_EDID, max_clock_khz=200_000)
    refused = laptop.guest.attempt(f"{AS_USER} panelcheck history --forget")
    assert (refused.returncode, "needs root" in refused.stderr) == (2, True)
    assert len(offers(laptop)) == 2

    laptop.guest.run("panelcheck history --forget")
    wait_for(lambda: len(offers(laptop)) == 1, "the new start")
    assert "rate-lost" not in findings(laptop)[1]
    assert "returned" not in kinds(laptop.service.settled_entries())

    laptop.service.stop()
    assert "XYZ0001" in laptop.guest.run("panelcheck history")
    stopped = laptop.guest.attempt(f"{AS_USER} panelcheck history")
    assert (stopped.returncode, "service is stopped" in stopped.stderr) == (2, True)


def test_a_changed_edid_and_another_panel_are_logged_once(laptop):
    change_to(laptop, build("XYZ0001", [FHD_OWN, FHD_120_HZ], ["REV-B"]))
    change_to(laptop, build("XYZ0002", [FHD_OWN]))
    assert told(laptop) == [("notice", "edid-changed"), ("notice", "panel-replaced")]
    verdict, found = findings(laptop)
    assert (verdict, list(found)) == ("pass", ["panel-replaced"])
    assert [offer["panel"] for offer in offers(laptop)] == ["XYZ0001", "XYZ0001", "XYZ0002"]
    assert "11 47 11 47" not in laptop.guest.run(f"cat {KEPT}")

    written = laptop.guest.run(f"stat --format='%i %y' {KEPT}")
    restart(laptop)
    assert told(laptop) == []
    assert laptop.guest.run(f"stat --format='%i %y' {KEPT}") == written


def test_the_override_that_suggest_writes_is_judged_and_its_removal_raises_nothing(laptop):
    before = offers(laptop)
    laptop.guest.run("panelcheck suggest --refresh 90 --override /lib/firmware/edid/mine.bin")
    laptop.panel.take_edid_from_firmware("eDP-1:edid/mine.bin")
    assert len(laptop.panel.listed_modes()) == 3
    verdict, found = findings(laptop)
    assert verdict == "pass" and "history" in found["edid-override"]
    assert told(laptop) == [("notice", "edid-differs"), ("notice", "edid-override")]

    # The connector keeps the override's EDID until its next probe.
    laptop.guest.run("printf '\\0' >/sys/module/drm/parameters/edid_firmware")
    told(laptop)
    laptop.guest.run("sleep 3")
    told(laptop)
    laptop.panel.light(FHD_OWN, edid=FAST_EDID)
    assert len(told(laptop)) == 2
    assert offers(laptop) == before


def test_another_gpu_that_shows_the_panel_with_fewer_rates_raises_nothing(laptop):
    laptop.service.stop()
    laptop.panel.tell("disable")
    other = "/sys/kernel/debug/dri/*/Virtual-1/edid_override"
    detect = "echo detect | tee /sys/class/drm/card*-Virtual-1/status"
    laptop.guest.run(f"cat >/run/edid; cp /run/edid {other}; {detect}", build("XYZ0001", [FHD_OWN]))
    try:
        laptop.service.start("all = true\npoll_seconds = 0\n")
        assert [offer["driver"] for offer in offers(laptop)] == ["vkms", "virtio_gpu"]
        laptop.panel.light(FHD_OWN, edid=FAST_EDID)
        assert not {"rate-lost", "edid-changed"} & {finding for _, finding in told(laptop)}
        assert [offer["until"] for offer in offers(laptop)] == [None, None]
    finally:
        laptop.guest.run(f"printf reset | tee {other}; {detect}")


def test_a_damaged_file_is_set_aside(laptop):
    laptop.service.stop()
    laptop.guest.run(f"truncate --size=100 {KEPT}")
    restart(laptop)
    [entry] = laptop.service.wait_for_kind("notice")
    assert KEPT in entry["MESSAGE"] and "not valid JSON" in entry["MESSAGE"]
    assert laptop.guest.run(f"stat --format=%s {KEPT}.damaged") == "100"
    assert len(offers(laptop)) == 1


def test_a_full_disk_loses_neither_the_file_nor_the_news(laptop):
    laptop.service.stop()
    state = "/var/lib/private/panelcheck"
    laptop.guest.run(f"cp {KEPT} /run/before; mount -t tmpfs -o size=16k full {state}\n"
                     f"cp /run/before {KEPT}; cat /dev/zero >{state}/filler || true")
    try:
        restart(laptop)
        change_to(laptop, FAST_EDID, max_clock_khz=200_000)
        laptop.service.wait_for_kind("lost")
        assert kinds(laptop.service.settled_entries()).count("bad_file") == 1
        assert "rate-lost" in findings(laptop)[1]
        laptop.guest.run(f"cmp /run/before {KEPT}; rm {state}/filler")
        laptop.service.settled_entries()
        laptop.guest.run(f"cmp /run/panelcheck/history.json {KEPT}")
    finally:
        laptop.service.stop()
        laptop.guest.run(f"umount {state}")


def test_a_loss_is_seen_across_a_reboot_and_a_boot_with_no_driver_raises_nothing(laptop):
    before = offers(laptop)
    laptop.guest.reboot()
    # Nothing loads the panel's driver, as under nomodeset. The service starts all the same.
    wait_for(lambda: laptop.service.show("ActiveState") == "active", "the service")
    assert offers(laptop) == before
    assert laptop.guest.run("journalctl -q -b -t panelcheck -p warning") == ""

    laptop.service.stop()
    laptop.panel = Panel(laptop.guest)
    laptop.panel.light(FHD_OWN, edid=FAST_EDID, max_clock_khz=200_000)
    laptop.service.start(settings=None)
    assert "120.12 Hz was offered" in laptop.service.wait_for_kind("lost")[0]["MESSAGE"]
