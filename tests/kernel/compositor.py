"""Drives the test compositor on one of the guest's cards."""

from kernel.guest import Guest


class Compositor:
    node: str

    def __init__(self, guest: Guest):
        self._guest = guest
        self.has_compositor = False
        guest.run("mkfifo /run/compositor.in /run/compositor.out")

    def start_compositor(self) -> None:
        self._guest.run(f"/mnt/compositor {self.node} <>/run/compositor.in 1<>/run/compositor.out"
                        " 2>&1 &\necho $! >/run/compositor.pid\n" + self._AWAIT_REPLY)
        self.has_compositor = True

    def stop_compositor(self) -> None:
        self._guest.run("pid=$(</run/compositor.pid); kill $pid\n"
                        "while [[ -e /proc/$pid ]]; do sleep 0.1; done")
        self.has_compositor = False

    _AWAIT_REPLY = 'read -r reply </run/compositor.out; echo "$reply" >&2; [[ $reply == ok ]]\n'

    def script_for(self, command: str) -> str:
        """Shell lines that give the compositor a command, and wait until it is done."""
        return f"echo {command} >/run/compositor.in\n" + self._AWAIT_REPLY

    def tell(self, command: str) -> None:
        self._guest.run(self.script_for(command))

    def set_mode(self, modeline: str) -> None:
        """Sends no uevent, like any modeset."""
        self.tell(f"mode {modeline}")
