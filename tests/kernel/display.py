"""The guest's virtio GPU, its connector, and the compositor that drives it."""

import socket
import struct

from kernel.compositor import Compositor
from kernel.guest import Guest, wait_for

GPU_ADDRESS = "0000:00:10.0"


class Display(Compositor):
    def __init__(self, guest: Guest):
        super().__init__(guest)
        # The driver lets the console use a panel's own mode only in a window of about its size.
        self._window_width = 1366
        self.edid = b""
        self._find_connector()

    def _find_connector(self) -> None:
        """The numbers change where the GPU is bound again while its old card is still open."""
        self.name = self._guest.run("udevadm settle; basename /sys/class/drm/card*-Virtual-*")
        self.card, self.connector = self.name.split("-", 1)
        self.node = f"/dev/dri/{self.card}"
        self.sysfs = f"/sys/class/drm/{self.name}"
        self.debugfs = f"/sys/kernel/debug/dri/{self.card.removeprefix('card')}"

    def unbind(self) -> None:
        self._guest.run(f"echo {GPU_ADDRESS} >/sys/bus/pci/drivers/virtio-pci/unbind")
        self.edid = b""

    def bind(self) -> None:
        self._guest.run(f"test -e /sys/bus/pci/drivers/virtio-pci/{GPU_ADDRESS} ||"
                        f" echo {GPU_ADDRESS} >/sys/bus/pci/drivers/virtio-pci/bind")
        self._find_connector()

    def hotplug(self) -> None:
        """Has the device raise its interrupt, so that the driver reads the EDID and tells udev.

        QEMU does that when its window is resized, which VNC's SetDesktopSize message asks for.
        """
        events_before = self._guest.run("cat /sys/kernel/uevent_seqnum")
        self._window_width ^= 1
        size = (self._window_width, 768)
        with socket.socket(socket.AF_UNIX) as vnc, vnc.makefile("rb") as replies:
            vnc.connect(str(self._guest.display_socket))
            vnc.sendall(replies.read(12))  # the protocol's version
            replies.read(replies.read(1)[0])
            vnc.sendall(b"\1")  # no authentication
            replies.read(4)
            vnc.sendall(b"\1")  # a shared session
            replies.read(struct.unpack(">20xI", replies.read(24))[0])
            vnc.sendall(struct.pack(">BxHHBxIHHHHI", 251, *size, 1, 0, 0, 0, *size, 0))
            wait_for(lambda: self._guest.run("cat /sys/kernel/uevent_seqnum") != events_before,
                     "the driver's uevent")

    def plug(self, edid: bytes) -> None:
        """Connects a panel with this EDID."""
        self._guest.run(f"cat >/run/edid; cp /run/edid {self.debugfs}/{self.connector}/"
                        "edid_override", edid)
        self.hotplug()
        wait_for(lambda: self._guest.attempt(f"cmp /run/edid {self.sysfs}/edid").returncode == 0,
                 "the new EDID")
        self._guest.run("udevadm settle")
        self.edid = edid

    def send_uevents(self, count: int) -> None:
        """Returns once udev has passed them all on."""
        self._guest.run(f"for ((i = 0; i < {count}; i++)); do\n"
                        f"  echo change >/sys/class/drm/{self.card}/uevent\n"
                        "done; udevadm settle --timeout=600", timeout=600)

    def shows_console(self) -> bool:
        return "allocated by = [fbcon]" in self._guest.run(f"cat {self.debugfs}/state")

    def dpms(self) -> str:
        return self._guest.run(f"cat {self.sysfs}/dpms")
