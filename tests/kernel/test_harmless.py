"""panelcheck only reads, and is never in the way of the program that drives the display."""

import re

from kernel.guest import wait_for

READING_IOCTLS = {
    "DROP_MASTER", "SET_CLIENT_CAP", "VERSION", "MODE_GETRESOURCES", "MODE_GETCONNECTOR",
    "MODE_GETENCODER", "MODE_GETCRTC", "MODE_GETPROPERTY", "MODE_OBJ_GETPROPERTIES",
}


def test_master_is_dropped_by_the_call_after_open_and_the_rest_only_reads(guest, display, service):
    display.stop_compositor()
    service.start()
    with service.traced(""):
        service.settled_entries()
    trace = guest.run("cat /run/trace")

    after_open = re.findall(rf'"{display.node}", O_RDONLY.*\n(.*)', trace)
    assert len(after_open) == 2
    for call in after_open:
        assert re.match(r"ioctl\(\d+, DRM_IOCTL_DROP_MASTER.* = 0$", call)
    assert set(re.findall(r"DRM_IOCTL_(\w+)", trace)) == READING_IOCTLS
    assert not re.search("O_WRONLY|O_RDWR", trace)


def test_another_program_becomes_master_200_times_out_of_200(guest, display, service):
    display.stop_compositor()
    service.start()
    take_master = f"/mnt/card-stress master {display.node} 200"
    assert guest.run(take_master) == "200"
    with service.paused_in_a_read():
        assert guest.run(take_master) == "200"


def test_the_console_comes_back_when_the_compositor_exits(display, service):
    service.start("poll_seconds = 1\n")
    service.wait_for_looks(3)
    assert not display.shows_console()
    display.stop_compositor()
    wait_for(display.shows_console, "the console")


def test_a_blanked_console_stays_dark(guest, display, service):
    display.stop_compositor()
    guest.run("echo 4 >/sys/class/graphics/fb0/blank")
    assert display.dpms() == "Off"
    service.start()
    service.settled_entries()
    assert guest.attempt("panelcheck --once").returncode == 3
    guest.run("panelcheck capture")
    assert display.dpms() == "Off"

    # A careless reader would have lit it.
    guest.run(f": <{display.node}")
    assert display.dpms() == "On"
    guest.run("echo 0 >/sys/class/graphics/fb0/blank")
