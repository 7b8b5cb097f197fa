"""A panel whose link is too slow for its timings, or has failed."""

import json

import pytest

from kernel.service import kinds
from support.edid import FHD_OWN, HD_OWN, build

FHD_120_HZ = "280 1920 1968 2068 2100 1080 1083 1084 1110"
# It has no table, and prefers the fast timing.
FAST_EDID = build("XYZ0001", [FHD_120_HZ, FHD_OWN])


@pytest.fixture
def laptop(sleeper):
    """Any laptop would do, and sharing this one saves a boot."""
    return sleeper


def outcome(report):
    findings = [finding for part in (report, *report["outputs"]) for finding in part["findings"]]
    return report["verdict"], {finding["id"]: finding for finding in findings}


def judged(laptop):
    """The verdict and the findings by their ids, on which --once and a capture must agree."""
    live = outcome(laptop.report("panelcheck --once")[1])
    assert outcome(laptop.report("panelcheck capture | panelcheck check -")[1]) == live
    return live


def captured_link_status(laptop):
    [connector] = json.loads(laptop.guest.run("panelcheck capture"))["outputs"]
    return connector.get("link_status")


def test_a_dropped_preferred_timing_warns(laptop):
    laptop.panel.light(FHD_OWN, edid=FAST_EDID, max_clock_khz=280_000)
    assert len(laptop.panel.listed_modes()) == 2
    verdict, findings = judged(laptop)
    assert (verdict, "mode-dropped" in findings) == ("pass", False)

    laptop.panel.light(FHD_OWN, edid=FAST_EDID, max_clock_khz=200_000)
    assert len(laptop.panel.listed_modes()) == 1
    verdict, findings = judged(laptop)
    assert (verdict, findings["mode-dropped"]["status"]) == ("warn", "warn")
    assert "Gbit/s" in findings["mode-dropped"]["message"]

    laptop.service.start()
    entries = laptop.service.settled_entries()
    assert kinds(entries) == ["in_spec", "warning"]
    assert entries[1]["PANELCHECK_FINDING"] == "mode-dropped"
    assert "Gbit/s" in entries[1]["MESSAGE"]


def test_a_dark_panel_with_every_timing_dropped_is_unknown(laptop):
    laptop.panel.connect(FAST_EDID)
    assert "no-modes" not in judged(laptop)[1]

    laptop.panel.connect(FAST_EDID, max_clock_khz=100_000)
    assert laptop.panel.listed_modes() == []
    verdict, findings = judged(laptop)
    assert (verdict, "no-modes" in findings) == ("unknown", True)

    laptop.service.start()
    assert "lists no mode" in laptop.service.wait_for_kind("unjudged")[0]["MESSAGE"]


def test_a_failed_link_warns_until_the_next_modeset(laptop):
    laptop.panel.fail_link()
    assert captured_link_status(laptop) == "Bad"
    verdict, findings = judged(laptop)
    assert (verdict, findings["link-failed"]["status"]) == ("warn", "warn")

    laptop.panel.set_mode(HD_OWN)
    assert captured_link_status(laptop) != "Bad"
    verdict, findings = judged(laptop)
    assert (verdict, "link-failed" in findings) == ("pass", False)


def test_the_service_logs_a_failed_link_at_its_hotplug_event(laptop):
    service = laptop.service
    service.start('poll_seconds = 0\ntextfile = "/run/panelcheck/panelcheck.prom"\n')
    laptop.panel.fail_link()
    [entry] = service.wait_for_kind("link_failed")
    assert (entry["PANELCHECK_FINDING"], entry["PRIORITY"]) == ("link-failed", "4")
    assert kinds(service.settled_entries()) == ["in_spec", "link_failed"]

    explained = laptop.guest.run(f"journalctl -x --lines=1 MESSAGE_ID={entry['MESSAGE_ID']}")
    [subject] = [line for line in explained.splitlines() if "Subject:" in line]
    assert "link" in subject and "eDP-1" in subject

    laptop.panel.set_mode(HD_OWN)
    service.settled_entries()
    assert 'event="link-failed"} 1\n' in laptop.guest.run("cat /run/panelcheck/panelcheck.prom")
