"""A guest with the package installed, which stands in for a laptop."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from kernel.display import Display
from kernel.guest import WITH_GPU, Guest
from kernel.service import Service
from support.edid import HD_EDID, HD_OWN

PANEL = "B156XTT01.1"


def overclocked(clock_mhz: int = 85) -> str:
    """A timing at 60 Hz whose one fault is a clock above the panel's 80 MHz."""
    htotal = round(clock_mhz * 1e6 / (60 * 800))
    return f"{clock_mhz} 1366 1406 1438 {htotal} 768 771 777 800"


class InstalledGuest:
    def __init__(self, may_reboot: bool = False, options: str = "",
                 hardware: Sequence[str] = WITH_GPU) -> None:
        self.guest = Guest(Path(os.environ["PANELCHECK_GUEST"]),
                           Path(os.environ["PANELCHECK_GUEST_SHARE"]), may_reboot, options,
                           hardware)
        self.guest.run("dpkg --install /mnt/panelcheck.deb")
        self.service = Service(self.guest)

    def report(self, command: str) -> tuple[int, dict[str, Any]]:
        """The exit code and the JSON report of a command."""
        done = self.guest.attempt(f"{command} --format json")
        assert done.stdout, done.stderr
        return done.returncode, json.loads(done.stdout)


class Machine(InstalledGuest):
    def __init__(self, options: str = "") -> None:
        super().__init__(options=options)
        self.units_after_install = self.guest.run(
            "systemctl show panelcheck panelcheck-gate --value --property=ActiveState,UnitFileState"
        ).split()
        self.display = Display(self.guest)

    def reset(self) -> None:
        """A lit panel at its own timing, no settings, and no service."""
        self.service.stop()
        self.guest.run("rm -f /etc/panelcheck/*.{toml,conf} /etc/panelcheck/panels/*\n"
                       "panelcheck history --forget")
        if not self.display.edid:
            self.replace_gpu()
        elif self.display.edid != HD_EDID:
            self.display.plug(HD_EDID)
        if not self.display.has_compositor:
            self.display.start_compositor()
        self.display.set_mode(HD_OWN)

    def replace_gpu(self) -> None:
        """Binds the GPU, if it is not bound, and lights the panel at its own timing."""
        if self.display.has_compositor:
            self.display.stop_compositor()
        self.display.bind()
        self.display.start_compositor()
        self.display.set_mode(HD_OWN)
        self.display.plug(HD_EDID)
