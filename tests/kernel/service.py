"""The installed panelcheck.service in the guest, as seen through systemd and the journal."""

import contextlib
import json
from collections.abc import Iterator

from kernel.guest import Guest, wait_for

Entry = dict[str, str]

# Users filter on these, so they are written out here and not taken from the sources.
KINDS = {
    "7b3742ac14f54df0b6365765f9a4834f": "violation",
    "d819e8f8ebe5450f9d29eac38ecec6c5": "warning",
    "5d0c7a6be3f14c0f9a41b7e2c98d3f60": "link_failed",
    "6ccf585dff8e4a688bfbd6c051ae9b5f": "waived",
    "62304b33056145d9ad287031bd1cdec3": "in_spec",
    "d68571ac6f4c483c8f79b461e7a2b55d": "unjudged",
    "13d32de6d0184690bac58c9db4767a1c": "unreadable",
    "ebcf1a330c6042bcbfa527353f051844": "flapping",
    "c199dcc252954ee8b6d744b30709e8a9": "steady",
    "eedec504d9694db1a948687dbd36b7bb": "notice",
    "e0a9e53ca1564d88b535e51b019a3426": "bad_file",
    "1ebcc2cfe0b84d71bf58216e817f9dda": "lost",
    "0c882486e5854d5b9ddbcfff241730a7": "returned",
}
LOOKED = "looked at the displays"


def kinds(entries: list[Entry]) -> list[str]:
    return [KINDS[entry["MESSAGE_ID"]] for entry in entries]


class Service:
    def __init__(self, guest: Guest):
        self._guest = guest
        self._cursor = ""
        self.pid = 0

    def start(self, settings: str | None = "poll_seconds = 0\n", debug: bool = True) -> None:
        """Starts it, and reads the journal from here on. With `debug`, it logs every look."""
        if settings is not None:
            self._guest.write("/etc/panelcheck/panelcheck.toml", settings)
        self._cursor = self._guest.run(
            f"systemctl set-environment SPDLOG_LEVEL={'debug' if debug else 'info'}\n"
            "journalctl --sync; journalctl --quiet --lines=0 --show-cursor\n"
            "systemctl start panelcheck"
        ).split()[-1]
        self.pid = int(self.show("MainPID"))

    def stop(self) -> None:
        self._guest.run("systemctl stop panelcheck; systemctl reset-failed")

    def show(self, name: str) -> str:
        return self._guest.run(f"systemctl show panelcheck --value --property={name}")

    def signal(self, name: str) -> None:
        self._guest.run(f"kill -{name} {self.pid}")

    def reload(self) -> None:
        self._guest.run("systemctl reload panelcheck")

    def journal(self) -> list[Entry]:
        text = self._guest.run(
            f"journalctl --identifier=panelcheck --output=json '--after-cursor={self._cursor}'")
        return [json.loads(line) for line in text.splitlines()]

    def entries(self) -> list[Entry]:
        """The structured ones."""
        return [entry for entry in self.journal() if "MESSAGE_ID" in entry]

    def count(self, message: str) -> int:
        return sum(message in entry["MESSAGE"] for entry in self.journal())

    def wait_for_looks(self, total: int) -> None:
        wait_for(lambda: self.count(LOOKED) >= total, f"{total} looks")

    def wait_for_kind(self, kind: str, count: int = 1) -> list[Entry]:
        """Waits until there are so many entries of this kind, and returns them."""
        def found() -> list[Entry]:
            entries = [entry for entry in self.entries() if kinds([entry]) == [kind]]
            return entries if len(entries) >= count else []

        return wait_for(found, f"{count} entries of the kind {kind}")

    def settled_entries(self) -> list[Entry]:
        """The entries once it has looked again. Two looks, since one may have been under way."""
        looks = self.count(LOOKED)
        for more in (1, 2):
            self.signal("USR1")
            self.wait_for_looks(looks + more)
        return self.entries()

    def status(self, field: str) -> int:
        """A value from /proc/PID/status."""
        return int(self._guest.run(f"grep ^{field}: /proc/{self.pid}/status").split()[1])

    def open_files(self) -> list[str]:
        """One that is closed meanwhile is left out. The service itself must still be there."""
        directory = f"/proc/{self.pid}/fd"
        return self._guest.run(f"readlink {directory}/* || test -d {directory}").split()

    @contextlib.contextmanager
    def watchdog_of(self, seconds: int) -> Iterator[None]:
        """Holds from its next start on, and stops it at the end."""
        drop_in = "/run/systemd/system/panelcheck.service.d/watchdog.conf"
        self._guest.write(drop_in, f"[Service]\nWatchdogSec={seconds}s\n")
        self._guest.run("systemctl daemon-reload")
        try:
            yield
        finally:
            self._guest.run(f"systemctl stop panelcheck; rm {drop_in}; systemctl daemon-reload")

    @contextlib.contextmanager
    def traced(self, options: str) -> Iterator[None]:
        """Runs strace on it, into /run/trace."""
        tracer = self._guest.run(f"strace -o /run/trace -p {self.pid} {options} &>/run/tracer &\n"
                                 "until grep -qs attached /run/tracer; do sleep 0.1; done; echo $!")
        try:
            yield
        finally:
            self._guest.run(f"kill {tracer}; while [[ -e /proc/{tracer} ]]; do sleep 0.1; done\n"
                            "rm /run/tracer")

    @contextlib.contextmanager
    def paused_in_a_read(self) -> Iterator[None]:
        """Holds it with the card open, before its third ioctl."""
        with self.traced("-e trace=ioctl -e inject=ioctl:delay_enter=100s:when=3"):
            self.signal("USR1")
            wait_for(lambda: self._guest.run("cat /run/trace").count("ioctl(") == 3, "the pause")
            assert any("/dev/dri/card" in path for path in self.open_files())
            yield
