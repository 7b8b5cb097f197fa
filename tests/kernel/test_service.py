"""The installed service and the gate, in ordinary use."""

import json

from kernel.guest import wait_for
from kernel.machine import PANEL, overclocked
from kernel.service import LOOKED, kinds
from support.edid import FHD_EDID, HD_EDID, HD_OWN

WAIVER = f"""schema = 1
[[waiver]]
panel = "{PANEL}"
check = "clock"
bound = "max"
reason = "approved for lot 7"
"""


def test_a_hotplug_logs_the_violation_once(guest, display, service):
    service.start()
    display.set_mode(overclocked())
    assert kinds(service.entries()) == ["in_spec"]

    display.hotplug()
    [entry] = service.wait_for_kind("violation")
    assert {key: value for key, value in entry.items() if not key.startswith("_")} == {
        "MESSAGE": f"{display.connector} ({PANEL}): pixel clock 85.00 MHz is above the datasheet "
                   "maximum of 80 MHz",
        "MESSAGE_ID": entry["MESSAGE_ID"],
        "PRIORITY": "3",
        "SYSLOG_IDENTIFIER": "panelcheck",
        "PANELCHECK_CONNECTOR": display.connector,
        "PANELCHECK_PANEL": PANEL,
        "PANELCHECK_VERDICT": "fail",
        "PANELCHECK_LIMITS": "datasheet",
        "PANELCHECK_MODE": "85.00 1366 1406 1438 1771 768 771 777 800 -hsync -vsync",
        "PANELCHECK_ROLE": "active",
        "PANELCHECK_BASIS": "crtc",
        "PANELCHECK_CHECK": "clock",
        "PANELCHECK_VALUE": "85",
        "PANELCHECK_MIN": "66.9",
        "PANELCHECK_TYP": "72",
        "PANELCHECK_MAX": "80",
        "PANELCHECK_UNIT": "MHz",
        "PANELCHECK_SOURCE": "datasheet",
    }
    assert f"The panel on {display.connector} is driven outside" in guest.run(
        f"journalctl --catalog --lines=1 MESSAGE_ID={entry['MESSAGE_ID']}")

    # One look at start, and two for each hotplug.
    service.wait_for_looks(3)
    display.hotplug()
    service.wait_for_looks(5)
    assert kinds(service.entries()) == ["in_spec", "violation"]


def test_another_panel_is_judged_by_its_own_table(display, service):
    service.start()
    display.plug(FHD_EDID)
    entries = service.wait_for_kind("violation")
    assert {entry["PANELCHECK_PANEL"] for entry in entries} == {"B156HTN03.0"}


def test_the_default_poll_catches_a_modeset_and_the_return_to_spec(display, service):
    service.start(settings=None, debug=False)
    display.set_mode(overclocked())
    service.wait_for_kind("violation")
    display.set_mode(HD_OWN)
    back = service.wait_for_kind("in_spec", 2)[-1]
    assert (back["PRIORITY"], back["PANELCHECK_VERDICT"]) == ("6", "pass")
    assert kinds(service.entries()) == ["in_spec", "violation", "in_spec"]
    assert service.count(LOOKED) == 0


def test_blanking_is_no_change(display, service):
    display.set_mode(overclocked())
    service.start()
    for command in ("blank", "unblank", "disable", f"mode {overclocked()}"):
        display.tell(command)
        assert kinds(service.settled_entries()) == ["violation"]


def test_a_reload_takes_over_a_waiver_and_its_expiry_ends_it(guest, display, service):
    display.set_mode(overclocked())
    service.start()
    expires = guest.run("date --date=tomorrow +%F")
    guest.write("/etc/panelcheck/waivers.toml", WAIVER + f"expires = {expires}\n")
    service.reload()
    [entry] = service.wait_for_kind("waived")
    assert "approved for lot 7" in entry["MESSAGE"] and entry["PANELCHECK_VERDICT"] == "pass"

    guest.run("date --set='+3 days'")
    [notice] = service.wait_for_kind("notice")
    assert notice["PANELCHECK_FINDING"] == "waiver-expired"
    assert kinds(service.entries()) == ["violation", "waived", "violation", "notice"]


def test_the_settings_bind_a_panel_that_its_edid_does_not_name(display, service):
    display.plug(FHD_EDID)
    service.start(f'[[bind]]\nconnector = "{display.connector}"\npanel = "{PANEL}"\n')
    assert service.wait_for_kind("in_spec")[0]["PANELCHECK_PANEL"] == PANEL
    display.plug(HD_EDID)


def test_sigterm_ends_it_cleanly(service):
    service.start()
    service.signal("TERM")
    wait_for(lambda: service.show("ActiveState") == "inactive", "the exit")
    assert (service.show("Result"), service.show("ExecMainStatus")) == ("success", "0")


def test_the_gate_passes_or_fails_and_keeps_the_report(guest, display):
    def run_gate(options):
        guest.write("/etc/panelcheck/gate.conf",
                    f"PANELCHECK_GATE_SETTLE=0\nPANELCHECK_GATE_OPTIONS={options}\n")
        passed = guest.attempt("systemctl restart panelcheck-gate").returncode == 0
        report = guest.attempt("cat /var/lib/panelcheck-gate/report.json").stdout
        return passed, report and json.loads(report)["verdict"]

    assert run_gate(f"--strict --expect {PANEL}") == (True, "pass")
    assert run_gate("--expect B156HTN03.0") == (False, "fail")
    assert run_gate("--no-such-option") == (False, "")

    # The service's waivers are not the gate's, unless it is given them.
    display.set_mode(overclocked())
    guest.write("/etc/panelcheck/waivers.toml", WAIVER)
    assert run_gate("") == (False, "fail")
    guest.run("systemctl reset-failed")
    assert run_gate("--waivers /etc/panelcheck/waivers.toml") == (True, "pass")
