"""Starts the real display servers on the laptop's panel, with their settings in the usual files."""

from kernel.guest import wait_for
from kernel.laptop import Laptop

XORG_FILE = "/etc/X11/xorg.conf"
SWAY_FILE = "/etc/sway/config"
WESTON_FILE = "/etc/xdg/weston/weston.ini"
SWAY_SESSION = "XDG_RUNTIME_DIR=/run/sway SWAYSOCK=/run/sway/socket"
XORG_CONF = """
Section "ServerFlags"
    Option "AutoAddGPU" "false"
EndSection
Section "Device"
    Identifier "panel"
    Driver "modesetting"
    Option "kmsdev" "{node}"
    Option "AccelMethod" "none"
EndSection
Section "Monitor" Identifier "eDP-1" Modeline "mine" {modeline} -hsync -vsync
    Option "PreferredMode" "mine"
EndSection
"""


def start_xorg(laptop: Laptop, modeline: str) -> None:
    guest = laptop.guest
    guest.write(XORG_FILE, XORG_CONF.format(node=laptop.panel.node, modeline=modeline))
    guest.run("systemd-run --unit=server Xorg :0 vt7 -noreset")
    wait_for(lambda: guest.attempt("DISPLAY=:0 xrandr").returncode == 0, "Xorg")


def start_sway(laptop: Laptop, setting: str) -> None:
    guest = laptop.guest
    guest.write(SWAY_FILE, f"output eDP-1 {setting}\nxwayland disable\nswaybg_command -\n"
                           "swaynag_command -\n")
    guest.run("systemctl start seatd\n"
              "systemd-run --unit=server --uid=nobody --gid=video --property=RuntimeDirectory=sway "
              f"env {SWAY_SESSION} WLR_RENDERER=pixman WLR_DRM_DEVICES={laptop.panel.node} "
              "WLR_LIBINPUT_NO_DEVICES=1 sway")
    wait_for(lambda: "eDP" in guest.attempt(f"{SWAY_SESSION} swaymsg -t get_outputs").stdout,
             "Sway")


def start_weston(laptop: Laptop, setting: str) -> None:
    guest = laptop.guest
    guest.write(WESTON_FILE, "[core]\nrequire-input=false\nshell=kiosk-shell.so\n"
                             f"[output]\nname=eDP-1\n{setting}\n")
    card = laptop.panel.node.removeprefix("/dev/dri/")
    guest.run("systemctl start seatd\n"
              "systemd-run --unit=server --property=RuntimeDirectory=weston "
              "--property=TTYPath=/dev/tty7 --property=StandardInput=tty "
              "env XDG_RUNTIME_DIR=/run/weston "
              f"weston --backend=drm-backend.so --use-pixman --drm-device={card}")
    state = f"/sys/kernel/debug/dri/{card.removeprefix('card')}/state"
    wait_for(lambda: "allocated by = weston" in guest.run(f"cat {state}"), "Weston")
