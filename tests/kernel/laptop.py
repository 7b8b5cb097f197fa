"""A guest whose vkms is an eDP panel with vblanks. A virtio GPU, if any, is another display."""

from collections.abc import Sequence

from kernel.compositor import Compositor
from kernel.guest import WITH_GPU, Guest
from kernel.machine import InstalledGuest
from support.edid import HD_EDID, HD_OWN

PARAMETERS = "/sys/module/vkms/parameters"


class Panel(Compositor):
    def __init__(self, guest: Guest):
        super().__init__(guest)
        guest.write("/lib/firmware/edid/panel.bin", HD_EDID)
        self.name = guest.run("""
            printf eDP-1:edid/panel.bin >/sys/module/drm/parameters/edid_firmware
            modprobe vkms enable_writeback=0
            udevadm settle
            printf '\\0' >/sys/module/drm/parameters/edid_firmware
            basename /sys/class/drm/card*-eDP-1""")
        card = self.name.partition("-")[0]
        self.node = f"/dev/dri/{card}"
        self._override = f"/sys/kernel/debug/dri/{card.removeprefix('card')}/eDP-1/edid_override"
        self.start_compositor()

    def light(self, modeline: str = HD_OWN, clock_permille: int = 1000,
              edid: bytes = HD_EDID, max_clock_khz: int = 0) -> None:
        """Sets a mode on a PLL that makes this share of the clock that it is asked for."""
        self.connect(edid, max_clock_khz)
        self._guest.run(f"echo {clock_permille} >{PARAMETERS}/clock_permille\n"
                        + self.script_for(f"mode {modeline}"))

    def connect(self, edid: bytes, max_clock_khz: int = 0) -> None:
        """Leaves the panel dark, and probed over a link that carries this clock; 0 is any."""
        self.tell("disable")
        self._guest.run(f"cat >/run/edid; cp /run/edid {self._override}\n"
                        f"echo {max_clock_khz} >{PARAMETERS}/max_clock_khz\n"
                        f"echo detect >/sys/class/drm/{self.name}/status", edid)

    def listed_modes(self) -> list[str]:
        return self._guest.run(f"cat /sys/class/drm/{self.name}/modes").split()

    def fail_link(self) -> None:
        """Sets link-status to Bad until the next modeset, and sends a hotplug event."""
        self._guest.run(f"echo 1 >{PARAMETERS}/fail_link; udevadm settle")

    def take_edid_from_firmware(self, option: str) -> None:
        """Has the kernel probe again, with this value of drm.edid_firmware."""
        self._guest.run(f"printf reset >{self._override}\n"
                        f"printf '{option}\\0' >/sys/module/drm/parameters/edid_firmware\n"
                        f"echo detect >/sys/class/drm/{self.name}/status")


class Laptop(InstalledGuest):
    def __init__(self, options: str = "", hardware: Sequence[str] = WITH_GPU) -> None:
        super().__init__(may_reboot=True, options=options, hardware=hardware)
        self.service.stop()
        self.panel = Panel(self.guest)

    def reset(self) -> None:
        self.service.stop()
        self.guest.run("rm -f /etc/panelcheck/*.{toml,conf}; panelcheck history --forget")
        self.panel.light()
