"""What --once and the installed service cost, on a real kernel."""

import itertools
import json
import re
import statistics
import time

from bench.table import heading, mebibytes, milliseconds, row, time_ratio_row
from kernel.machine import Machine, overclocked

REST_SECONDS = 180
TRACING = "/sys/kernel/tracing"


def once_against_peers(machine: Machine) -> None:
    commands = ["panelcheck --once", "drm_info -j",
                f"edid-decode --check {machine.display.sysfs}/edid"]
    machine.guest.run(commands[0])
    times: dict[str, list[float]] = {command: [] for command in commands}
    # In short rounds and in every order, so that the host's load and the guest agent, which is
    # busiest as a round begins, hit all three alike. edid-decode exits with a failure for the
    # EDID's cosmetic faults.
    for order in 6 * list(itertools.permutations(commands)):
        report = machine.guest.run(
            "hyperfine --shell=none --ignore-failure --warmup=1 --runs=4 --export-json=/run/times "
            + " ".join(f"'{command}'" for command in order) + " &>/dev/null; cat /run/times")
        for result in json.loads(report)["results"]:
            times[result["command"]] += result["times"]
    ours, *peers = map(statistics.median, times.values())
    time_ratio_row("`--once`", ours, "`drm_info -j` plus `edid-decode --check`", sum(peers))


def at_rest(machine: Machine) -> None:
    guest, service = machine.guest, machine.service

    def figures(field: str) -> list[int]:
        return [int(guest.run(f"grep ^{field}: /proc/{pid}/status").split()[1]) for pid in pids]

    service.start(settings=None, debug=False)
    guest.run("systemd-run --unit=unpolled --service-type=notify"
              f" --property=WatchdogSec={service.show('WatchdogUSec')} panelcheck --poll 0")
    pids = [guest.run(f"systemctl show --value --property=MainPID {unit}")
            for unit in ("panelcheck", "unpolled", "systemd-journald")]
    time.sleep(5)
    before = figures("voluntary_ctxt_switches")
    time.sleep(REST_SECONDS)
    polled, unpolled, journald = (
        (end - start) * 60 / REST_SECONDS
        for start, end in zip(before, figures("voluntary_ctxt_switches")))
    peer = f"`systemd-journald`: {journald:.1f}"
    row("Wake-ups a minute at rest", f"{polled:.1f}", peer)
    row("The same with `--poll 0`", f"{unpolled:.1f}", peer)

    (resident, _, peer_resident), private = figures("VmRSS"), figures("RssAnon")[0]
    row("Resident memory", f"{mebibytes(resident)}, {mebibytes(private)} of it private",
        f"`systemd-journald`: {mebibytes(peer_resident)}", f"{resident / peer_resident:.2f}×")
    guest.run("systemctl stop unpolled")


def uevent_to_journal(machine: Machine) -> None:
    guest, display, service = machine.guest, machine.display, machine.service
    monitor = guest.run("udevadm monitor --subsystem-match=drm &>/run/uevents & echo $!")
    logged: list[float] = []
    # Several starts, since one would rate-limit so many changes.
    for _ in range(3):
        machine.reset()
        service.start(debug=False)
        for count in range(1, 6):
            display.set_mode(overclocked(85 + count))
            display.hotplug()
            time.sleep(3)  # past the burst's second look, and without disturbing the guest
        logged += [int(entry["__MONOTONIC_TIMESTAMP"]) / 1e6
                   for entry in service.wait_for_kind("violation", 5)]
    events = guest.run(f"kill {monitor}; cat /run/uevents")
    sent, relayed = (
        [float(stamp) for stamp in re.findall(rf"^{source} *\[([\d.]+)\]", events, re.MULTILINE)]
        for source in ("KERNEL", "UDEV"))
    ours, udev = (statistics.median(end - start for start, end in zip(sent, ends, strict=True))
                  for ends in (logged, relayed))
    row("From the kernel's uevent to the journal entry", milliseconds(ours),
        f"to `udevadm monitor`: {milliseconds(udev)}")


def master_spans(trace: str, program: str) -> tuple[float, int]:
    """The median time for which a program was master, and the most system calls that it began."""
    spans, calls, taken = [], [], None
    for stamp, event in re.findall(rf"^ *{program}-\d+ .*? ([\d.]+): (\w+):", trace, re.MULTILINE):
        if event == "take":
            taken = float(stamp)
            calls.append(0)
        elif taken is not None and event == "sys_enter":
            calls[-1] += 1
        elif taken is not None:
            spans.append(float(stamp) - taken)
            taken = None
    return statistics.median(spans), max(calls)


def master_held(machine: Machine) -> None:
    guest, display, service = machine.guest, machine.display, machine.service
    display.stop_compositor()
    service.start(debug=False)
    trace = guest.run(f"""
        cd {TRACING}
        echo 8192 >buffer_size_kb
        printf '%s\\n' 'p:master/take drm_master_open' 'r:master/drop drm_dropmaster_ioctl' \\
            'p:master/close drm_master_release' >kprobe_events
        echo 'comm == "panelcheck" || comm == "drm_info"' >events/raw_syscalls/sys_enter/filter
        echo 1 | tee events/master/enable events/raw_syscalls/sys_enter/enable >/dev/null
        for i in {{1..21}}; do
            /mnt/card-stress rescan {display.node} 1 {service.pid} >/dev/null
            drm_info -j {display.node} >/dev/null
        done
        echo 0 >events/enable
        cat trace
    """)
    (ours, our_calls), (peer, peer_calls) = (
        master_spans(trace, program) for program in ("panelcheck", "drm_info"))
    row("DRM master held by a look, when nobody else has it",
        f"{our_calls} system call, {ours * 1000:.2f} ms",
        f"`drm_info`: {peer_calls} calls, {milliseconds(peer)}", f"{ours / peer:.3f}×")


def main() -> None:
    machine = Machine()
    try:
        heading()
        for measure in (once_against_peers, at_rest, uevent_to_journal, master_held):
            machine.reset()
            measure(machine)
    finally:
        machine.guest.close()


if __name__ == "__main__":
    main()
