"""Whatever happens, the same process goes on, and logs the next violation exactly once."""

import time

import pytest

from kernel.guest import wait_for
from kernel.machine import PANEL, overclocked
from kernel.service import LOOKED, kinds
from support.edid import HD_OVERCLOCKED, HD_OWN

GARBAGE = bytes(range(7, 135))


def assert_still_watching(machine):
    """A timing that no test has used yet, announced by a real hotplug."""
    def logged(entries):
        return [entry for entry in entries if entry.get("PANELCHECK_VALUE") == "99"]

    service = machine.service
    machine.display.set_mode(overclocked(99))
    machine.display.hotplug()
    wait_for(lambda: logged(service.entries()), "the next violation")
    [entry] = logged(service.settled_entries())
    assert (kinds([entry]), entry["PANELCHECK_PANEL"]) == (["violation"], PANEL)
    assert int(entry["_PID"]) == service.pid


def test_the_gpu_is_unbound_and_bound_again(machine, display, service):
    service.start()
    display.unbind()
    assert service.wait_for_kind("notice")[0]["PANELCHECK_FINDING"] == "no-display"
    machine.replace_gpu()
    assert_still_watching(machine)


def test_the_gpu_is_unbound_in_the_middle_of_a_read(machine, display, service):
    service.start()
    with service.paused_in_a_read():
        display.unbind()
    assert kinds(service.settled_entries()) == ["in_spec", "notice"]
    assert not any("/dev/dri" in path for path in service.open_files())
    machine.replace_gpu()
    assert_still_watching(machine)


def test_the_gpu_appears_after_the_start(machine, display, service):
    display.unbind()
    service.start()
    assert kinds(service.settled_entries()) == ["notice"]
    machine.replace_gpu()
    assert_still_watching(machine)


def test_a_burst_of_1000_uevents_is_a_handful_of_looks(machine, display, service):
    service.start()
    started = time.monotonic()
    display.send_uevents(1000)
    seconds = time.monotonic() - started
    service.wait_for_looks(3)
    # Emulation stretches the burst, and a long one gets a look every ten seconds.
    assert service.count(LOOKED) <= 6 + seconds / 10
    assert kinds(service.settled_entries()) == ["in_spec"]
    assert_still_watching(machine)


def test_the_udev_socket_overflows(machine, guest, display, service):
    def overflowed():
        display.send_uevents(100)
        sockets = [line.split() for line in guest.run("cat /proc/net/netlink").splitlines()]
        port, drops = sockets[0].index("Pid"), sockets[0].index("Drops")
        return any(row[port] == str(service.pid) and row[drops] != "0" for row in sockets)

    service.start()
    service.signal("STOP")
    wait_for(overflowed, "lost events")
    display.set_mode(overclocked())
    service.signal("CONT")
    service.wait_for_kind("violation")
    assert service.count("socket overflowed") == 1
    assert_still_watching(machine)


@pytest.mark.parametrize("unit", ["systemd-journald", "systemd-udevd"])
def test_a_part_of_systemd_is_restarted(machine, guest, service, unit):
    service.start()
    guest.run(f"systemctl restart {unit}")
    assert_still_watching(machine)


def test_a_reload_with_a_broken_file_keeps_the_last_good_state(machine, guest, display, service):
    shipped = guest.run(f"cat /usr/share/panelcheck/panels/{PANEL}.toml")
    good_files = {
        f"/etc/panelcheck/panels/{PANEL}.toml": shipped.replace("max = 80", "max = 90"),
        "/etc/panelcheck/waivers.toml": f'[[waiver]]\npanel = "{PANEL}"\ncheck = "refresh"\n'
                                        'bound = "max"\nreason = "known"\n',
        "/etc/panelcheck/panelcheck.toml": 'poll_seconds = 0\ntextfile = "/run/panelcheck/p.prom"',
    }
    for path, content in good_files.items():
        guest.write(path, content)
    # In spec only by the local table and the waiver.
    display.set_mode(HD_OVERCLOCKED)
    service.start(settings=None)

    for count, (path, content) in enumerate(good_files.items(), start=1):
        guest.write(path, "= broken\n" + content)
        service.reload()
        entry = service.wait_for_kind("bad_file", count)[-1]
        assert entry["PANELCHECK_FILE"] == path and f"{path}:1" in entry["MESSAGE"]
        assert kinds(service.settled_entries()) == ["waived"] + ["bad_file"] * count
        assert "panelcheck_input_errors 1" in guest.run("cat /run/panelcheck/p.prom")
        guest.write(path, content)
    assert_still_watching(machine)


# With `all`, the virtual connector is checked whatever its EDID says, as a built-in panel is.
@pytest.mark.parametrize("edid, settings, expected", [
    pytest.param(GARBAGE, "all = true", ["unjudged", "warning"], id="garbage"),
    pytest.param(b"", "all = true", ["unjudged"], id="vanished"),
    pytest.param(GARBAGE, "", ["unjudged", "notice"], id="garbage-on-an-external-output"),
])
def test_the_edid_goes_bad(machine, guest, display, service, edid, settings, expected):
    service.start(f"poll_seconds = 0\n{settings}\n")
    # Linux 6.12 will not hold a broken EDID, so this one is laid over the kernel's file.
    guest.write("/run/bad-edid", edid)
    guest.run(f"mount --bind /run/bad-edid {display.sysfs}/edid")
    try:
        display.hotplug()
        service.wait_for_kind("unjudged")
        assert kinds(service.settled_entries()) == ["in_spec", *expected]
    finally:
        guest.run(f"umount {display.sysfs}/edid")
    assert_still_watching(machine)


def test_denied_permission_is_said_once(machine, guest, display, service):
    service.start("poll_seconds = 1\n")
    guest.run(f"chmod 600 {display.node}")
    try:
        [entry] = service.wait_for_kind("unreadable")
        assert f"{display.node}: Permission denied" in entry["MESSAGE"]
        service.wait_for_looks(service.count(LOOKED) + 4)
        assert kinds(service.entries()) == ["in_spec", "unreadable"]
    finally:
        guest.run(f"chmod 660 {display.node}")
    service.wait_for_kind("in_spec", 2)
    assert_still_watching(machine)


def test_a_flapping_mode_is_rate_limited_and_its_end_logged(machine, guest, display, service):
    def change_to(modeline):
        return (display.script_for(f"mode {modeline}")
                + f"/mnt/card-stress rescan {display.node} 1 {service.pid}\n")

    service.start()
    guest.run(f"for i in {{1..15}}; do\n{change_to(overclocked())}{change_to(HD_OWN)}done\n"
              + change_to(overclocked(90)))
    [steady] = service.wait_for_kind("steady")
    entries = service.settled_entries()
    assert kinds(entries) == ["in_spec", "violation"] * 5 + ["flapping", "steady", "violation"]
    assert (steady["PANELCHECK_CHANGES"], entries[-1]["PANELCHECK_VALUE"]) == ("32", "90")
    assert_still_watching(machine)


def test_a_step_of_the_clock_causes_a_look_as_a_resume_does(machine, guest, display, service):
    service.start()
    for count, step in enumerate(["+1 hour", "-1 second"], start=1):
        display.set_mode(overclocked(85 + count))
        assert kinds(service.entries()).count("violation") == count - 1
        guest.run(f"date --set='{step}'")
        service.wait_for_kind("violation", count)
        service.wait_for_looks(1 + 2 * count)
    assert_still_watching(machine)


def test_the_watchdog_restarts_a_hung_daemon_and_no_other(machine, guest, service):
    assert service.show("Restart") == "on-failure"
    service.start()
    assert service.show("WatchdogUSec") == "2min"
    service.stop()

    with service.watchdog_of(12):
        service.start()
        time.sleep(14)
        assert service.show("NRestarts") == "0"
        service.signal("STOP")
        service.pid = int(service.wait_for_kind("in_spec", 2)[-1]["_PID"])
        assert service.show("NRestarts") == "1"
        assert "Watchdog timeout" in guest.run("journalctl --unit=panelcheck --lines=30")
        assert_still_watching(machine)


def test_10000_rescans_leave_memory_and_descriptors_as_they_were(guest, display, service):
    def rescan(count):
        command = f"/mnt/card-stress rescan {display.node} {count} {service.pid}"
        assert guest.run(command, timeout=1200) == str(count)
        # It is back in its loop once it sleeps there.
        wait_for(lambda: "ep" in guest.run(f"cat /proc/{service.pid}/wchan"), "the end of a look")
        return service.status("RssAnon"), service.open_files()

    service.start('poll_seconds = 0\ntextfile = "/run/panelcheck/p.prom"\n', debug=False)
    memory_kib, files = rescan(100)
    memory_after_kib, files_after = rescan(10_000)
    assert files_after == files
    # The smallest allocation, lost at each rescan, would be 312 KiB.
    assert memory_after_kib - memory_kib <= 32

    display.set_mode(overclocked())
    display.hotplug()
    service.wait_for_kind("violation")
    rescan(2)
    assert kinds(service.entries()) == ["in_spec", "violation"]
