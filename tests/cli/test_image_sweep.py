"""The sweep: settings in files that no reader knows, and systems that were not really seen."""

import pytest

from support import edid
from support.case_names import named
from support.image import PANEL, TOO_FAST, Checked, build, check

BAD = edid.HD_OVERCLOCKED + " -hsync -vsync"
BAD_EDID = edid.build("AUO11EC", [edid.HD_OVERCLOCKED], [PANEL])
SCRIPT = "/etc/X11/Xsession.d/45mode"
DOT = "/home/u/.config/wm/config"
HYPRLAND, KANSHI, NIRI, WAYFIRE, WAY_DISPLAYS, RIVER = ("/home/u/.config/" + name for name in (
    "hypr/hyprland.conf", "kanshi/config", "niri/config.kdl", "wayfire.ini",
    "way-displays/cfg.yaml", "river/init"))
GAMESCOPE = "/usr/share/gamescope/scripts/a.lua"
GAMESCOPE_SCRIPT = ("gamescope.config.known_displays.a = {\ndynamic_refresh_rates = { 90 },\n"
                    'matches = function(it) return it.vendor == "%s" and 1 or -1 end }')


def xrandr(output="eDP-1", values=BAD):
    return (f"xrandr --newmode fast {values}\nxrandr --addmode {output} fast\n"
            f"xrandr --output {output} --mode fast\n")


# Each is a file, its text, and the line to blame.
JUDGED = {
    "postmarketOS": ("/usr/lib/kernel-cmdline.d/50-board.conf", TOO_FAST, 1),
    "deviceinfo": ("/usr/share/deviceinfo/deviceinfo",
                   f'deviceinfo_kernel_cmdline="{TOO_FAST}"', 1),
    "a function that is called": (SCRIPT, "a() {\n" + xrandr() + "}\nb() { a; }\nb &", 2),
    "a command line": ("/etc/cmdline.d/panel.conf", f"# why\nquiet {TOO_FAST}", 2),
    "for all connectors": ("/boot/limine.conf", "cmdline: ro video=1366x768@75", 1),
    "syslinux": ("/boot/syslinux.cfg", f"LABEL a\n APPEND ro \\\n {TOO_FAST}", 3),
    "armbian": ("/boot/armbianEnv.txt", f"extraargs={TOO_FAST}", 1),
    "the root's top": ("/uEnv.txt", f'optargs="quiet {TOO_FAST}"', 1),
    "refind": ("/boot/refind_linux.conf", f'"Boot" "rw {TOO_FAST}"', 1),
    "built in": ("/boot/config-6.1.0", f'CONFIG_CMDLINE="{TOO_FAST}"', 1),
    "bootc": ("/usr/lib/bootc/kargs.d/a.toml", f'kargs = ["ro", "{TOO_FAST}"]', 1),
    "grub.d": ("/etc/grub.d/40_own", f'echo "linux /a {TOO_FAST}"', 1),
    "grubenv": ("/boot/grub/grubenv", f"extra={TOO_FAST}", 1),
    "after a pattern and a test": (SCRIPT, "case $1 in\n/*) a=b*/c;;\nesac\ngrep -q a b && "
                                   + xrandr(), 4),
    "two modes": (SCRIPT, f"xrandr --newmode 1@70 {BAD}\nxrandr --newmode 1@60 {edid.HD_OWN}\n"
                          "xrandr --addmode eDP-1 1@70 --addmode DP-1 1@60", 1),
    "xrandr": (SCRIPT, xrandr(), 1),
    "xrandr, two outputs": (SCRIPT, "xrandr --output HDMI-1 --off\n" + xrandr("eDP"), 2),
    "xrandr in a unit": ("/usr/lib/systemd/user/m.service", "[Service]\nExecStart=/bin/sh -c '"
                         + " && ".join(xrandr("LVDS1").splitlines()) + "'", 2),
    "xrandr with variables": ("/home/u/.xinitrc",
                              f'OUT=eDP-1\nM="{BAD}"\n' + xrandr('"$OUT"', "${M}"), 3),
    "saved on Windows": (SCRIPT, xrandr().replace("\n", "\r\n").encode("utf-16"), 1),
    "after much else": (SCRIPT, "true\n" * 300_000 + xrandr(), 300_001),
    "hyprland": (HYPRLAND,
                 f"$lid = eDP-1\nmonitor = $lid, modeline {BAD}, 0x0, 1, mirror, DP-1", 2),
    "hyprland by description": (HYPRLAND, f"monitor=desc:AUO 0x11EC,modeline {BAD},auto,1", 1),
    "hyprland block": (HYPRLAND, f"monitorv2 {{\n mode = modeline {BAD}\n output = eDP-1\n}}", 2),
    "kanshi": (KANSHI, "profile {\n output DP-1 enable\n"
                       " output eDP-1 mode --custom 1366x768@75Hz\n}", 3),
    "wlr-randr": (RIVER,
                  "wlr-randr --output eDP-1 --left-of DP-1 --custom-mode 1366x768@75 &", 1),
    "niri": (NIRI, f'output "DP-1" {{\n}}\noutput "eDP-1" {{\n scale 1\n modeline {BAD}\n}}', 5),
    "niri custom": (NIRI, 'output "eDP-1" {\n mode custom=true "1366x768@75"\n}', 2),
    "wayfire": (WAYFIRE, f"[output:DP-1]\nmode = off\n[output:eDP-1]\nmode = {BAD}", 4),
    "Qt": ("/etc/kms.json", f'{{"outputs": [{{"name": "HDMI1"}},\n{{"mode": "{BAD}",\n'
                            '"name": "LVDS1"}]}', 2),
    "YAML": (WAY_DISPLAYS, f"outputs:\n- name: DP-1\n- mode: {BAD}\n  name: eDP-1", 3),
    "debugfs": ("/etc/rc.local", "cat /etc/p.bin >/sys/kernel/debug/dri/0/eDP-1/edid_override", 1),
    "modprobe": ("/etc/rc.local", "modprobe drm edid_firmware=eDP-1:p.bin", 1),
}

UNKNOWN = {
    "hyprland's size with no rate": (HYPRLAND, "monitor=eDP-1,1920x1080,0x0,1", 1),
    "hyprland in Lua": ("/root/.config/hypr/a.lua", 'hl.monitor({\nmode = "2560x1440@120"\n})', 2),
    "the Pi's own display": ("/boot/config.txt", "lcd_framerate=120", 1),
    "gamescope for this maker": (GAMESCOPE, GAMESCOPE_SCRIPT % "AUO", 2),
    "xrandr from Python": ("/usr/local/bin/m.py",
                           f"run({['xrandr', '--newmode', 'm', *BAD.split()]})\n"
                           "run(['xrandr', '--addmode', 'eDP-1', 'm'])", 1),
    "a here-document": (SCRIPT, 'cat >/run/x.conf <<E\nSection "Monitor"\nIdentifier "eDP-1"\n'
                                f'Modeline "m" {BAD}\nEndSection\nE', 4),
    "a script that nothing runs": ("/opt/k/start", "#!/bin/sh\n" + xrandr(), 2),
    "a desktop that is not known": (DOT, f"monitor = eDP-1, modeline {BAD}, 0x0, 1", 1),
    "a function that is not called": (SCRIPT, "spare() {\n" + xrandr() + "}\necho ready", 2),
    "a function called in a branch": (SCRIPT, "f()\n{\n" + xrandr() + "}\nif a; then f; fi", 3),
    "after an exit": (SCRIPT, "exit 0\n" + xrandr(), 2),
    "a constant in PHP": ("/opt/ui/main.php", f"<?php\nconst FAST = '{TOO_FAST}';", 2),
    "a variable in a script": ("/etc/rc.local", f"FAST_CMDLINE='{TOO_FAST}'", 1),
    "prose": ("/etc/motd", f"To go faster, boot with {TOO_FAST}", 1),
    "fbset by name": ("/etc/rc.local", "/bin/fbset -a -depth 16 800x600-75", 1),
    "KWin": ("/root/.config/kwinoutputconfig.json", '{\n"customModes": [\n{\n"width": 1366', 2),
    "gamescope's option": ("/etc/session", "gamescope --generate-drm-mode cvt", 1),
    "gamescope's script": ("/etc/gamescope/scripts/a.lua", "dynamic_refresh_rates = { 90 }", 1),
    "another VBT": ("/etc/kernel/cmdline", "quiet i915.vbt_firmware=vbt", 1),
    "a connector of no type": ("/etc/kernel/cmdline", "video=Unknown-1:1366x768@75", 1),
    "no output": (SCRIPT, f"xrandr --newmode fast {BAD}", 1),
    "a loop": (SCRIPT, "for o in eDP-1 DP-1; do\n" + xrandr("$o") + "done", 3),
    "a condition": (SCRIPT, "if a; then\nO=eDP-1\nelse\nO=DP-1\nfi\n" + xrandr("$O"), 7),
    "computed": (SCRIPT, xrandr(values="$(cvt 1366 768 75 | cut -d' ' -f3-)"), 2),
    "a bare timing": ("/opt/app/display.ini", f"[lcd]\ntiming = {edid.HD_OVERCLOCKED}", 2),
    "all outputs": (DOT, "output * mode --custom 1366x768@75Hz", 1),
    "hyprland's rate": (DOT, "monitor=eDP-1,1366x768@75,0x0,1", 1),
    "hyprland's rate for all": (DOT, "monitor=,1366x768@75,auto,1", 1),
    "a variable": ("/boot/uEnv.txt", "bootargs=ro video=eDP-1:${mode}", 1),
    "a custom variable": (DOT, "wlr-randr --output eDP-1 --custom-mode $1", 1),
    "U-Boot edits the tree": ("/boot/uEnv.txt",
                              "cmd=fdt set /panel/panel-timing clock-frequency <85000000>", 1),
    "sed": ("/etc/rc.local", f"sed -i 's/ro/ro {TOO_FAST}/' /boot/cmdline.txt", 1),
    "fbset": ("/etc/rc.local", "fbset -t 11764 88 40 23 3 32 6", 1),
    "an EDID by sysfs": ("/etc/rc.local", "echo a >/sys/module/drm/parameters/edid_firmware", 1),
}

HARMLESS = {
    "hyprland's sizes": (HYPRLAND, "monitor=eDP-1,1366x768,0x0,1\nmonitor=DP-1,1920x1080,0x0,1"),
    "gamescope for another maker": (GAMESCOPE, GAMESCOPE_SCRIPT % "ABC"),
    "a numbered monitor": (SCRIPT, "kscreen-doctor output.Virtual-${n}.addCustomMode.$w.$h.$r"),
    "HDMI's own tool": ("/etc/rc.local", 'tvservice -e "DMT 82"'),
    "Vim": ("/etc/vim/vimrc", "set modeline\nset modelines=5"),
    "fbset only asks": ("/etc/rc.local", "fbset -i\nfbset | grep geometry\nfbset -depth 16"),
    "KWin's own modes": ("/root/.config/kwinoutputconfig.json", '{"customModes": [\n]}'),
    "a virtual frame buffer": ("/etc/kernel/cmdline", "video=vfb:320x200"),
    "a block that is switched off": (SCRIPT, ": <<END\n" + xrandr() + "END"),
    "a Mac's index": ("/boot/.Spotlight-V100/Store-V2/a/live.0", bytes(4096) + b"index group\n"),
    "a monitor": (SCRIPT, "xrandr --output eDP-1 --auto\n" + xrandr("HDMI-1")),
    "a monitor, computed": (SCRIPT, xrandr("VIRTUAL1", "$(cvt 1920 1080)")),
    "a monitor's block": (DOT, f"[output:eDP-1]\nscale = 2\n[output:HDMI-A-1]\nmode = {BAD}"),
    "a monitor by name": (DOT, 'output "Dell Inc. U27 1" mode --custom 2560x1440@75Hz'),
    "a monitor's option": ("/boot/uEnv.txt", "optargs=video=HDMI-A-1:${mode} video=DP-1:800x600"),
    "a listed mode": (DOT, "xrandr --output eDP-1 --mode 1024x768 --rate 75\n"
                           "output eDP-1 mode 1366x768@48Hz\nmonitor=eDP-1,1366x768@60.05,0x0,1\n"
                           "monitor=,preferred,auto,1"),
    "GNOME": ("/home/u/.config/monitors.xml", "<connector>eDP-1</connector>\n<mode><width>1366"
              "</width><height>768</height><rate>48.0</rate></mode>"),
    "comments": (DOT, "".join(f"{mark} monitor = eDP-1, modeline {BAD} {TOO_FAST}\n"
                              for mark in ("#", ";", "//", "--", "a = 1 #", "b //"))),
    "comment blocks": (DOT, "".join(f"{start}\n{xrandr()}{end}\n" for start, end in
                                    [("/*", "*/"), ("<a/> <!--", "-->"), ('"""', '"""')])),
    "a list of options": (SCRIPT, 'options="--newmode --addmode --delmode"'),
    "advice": (SCRIPT, f'echo "try {TOO_FAST}"\nDescription=Undo {TOO_FAST}'),
    "documentation": ("/opt/app/doc/setup", xrandr()),
    "a readme": ("/boot/overlays/README", TOO_FAST),
    "notes": ("/opt/app/HOWTO.txt", xrandr()),
    "history": ("/root/.bash_history", xrandr()),
    "a log": ("/root/.local/share/xorg/Xorg.0.log", f'Modeline "a" {BAD}'),
    "a backup": ("/boot/armbianEnv.txt.bak", f"extraargs={TOO_FAST}"),
    "a user's own file": ("/home/u/paste", xrandr()),
    "a camera": ("/etc/cam.conf", "video=1920x1080\nformat = custom 1280x720@30\nvideo=$1"),
    "a table": ("/opt/app/data.csv", "60,300,310,320,400,500,510,520,600"),
    "a program": ("/usr/local/bin/tool", b"\x7fELF\0\0" + xrandr().encode()),
    "nomodeset": ("/boot/syslinux.cfg", f"APPEND {TOO_FAST} nomodeset"),
}


@pytest.mark.parametrize("case", JUDGED)
def test_what_is_the_panels_is_judged(tmp_path, case):
    path, text, line = JUDGED[case]
    files = {path: text, "/etc/p.bin": BAD_EDID, "/lib/firmware/p.bin": BAD_EDID}
    check(tmp_path, files).assert_fails_at(f"{path}:{line}")


@pytest.mark.parametrize("case", UNKNOWN)
def test_what_may_be_the_panels_is_unknown(tmp_path, case):
    path, text, line = UNKNOWN[case]
    check(tmp_path, {path: text}).assert_unknown_at(f"{path}:{line}")


@pytest.mark.parametrize("case", HARMLESS)
def test_the_rest_does_not_count(tmp_path, case):
    check(tmp_path, dict([HARMLESS[case]])).assert_forces_nothing()


def test_a_good_timing_passes(tmp_path):
    checked = check(tmp_path, {SCRIPT: xrandr(values=edid.HD_OWN)}, "--panel", PANEL, "--strict")
    assert (checked.code, checked.origins) == (0, [SCRIPT + ":1"])


@pytest.mark.parametrize("files, path", [
    ({"/etc/passwd": "k:x:1:1::/var/lib/kiosk:/bin/sh"}, "/var/lib/kiosk/.xinitrc"),
    ({"/etc/systemd/system/a.service": "ExecStart=-/usr/bin/a", "/usr/bin/a": ". /a/b"}, "/a/b"),
    ({"/home/u/.xprofile": "sh ~/mode"}, "/home/u/mode"),
    ({"/etc/a.service": "WorkingDirectory=/srv\nExecStart=sh m.sh"}, "/srv/m.sh"),
    ({"/etc/environment": "XDG_CONFIG_HOME=/srv"}, "/srv/wm/start"),
    ({"/etc/rc.local": "wm -c/srv/m"}, "/srv/m"),
])
def test_homes_and_named_files_are_reached(tmp_path, files, path):
    check(tmp_path, {path: xrandr()}).assert_forces_nothing()
    check(tmp_path, files).assert_fails_at(path + ":1")


@pytest.mark.parametrize("caller, line", named({
    "a program": ("/home/u/.config/awesome/rc.lua", 'spawn(os.getenv("HOME") .. "/a/m.sh")'),
    "a key": ("/home/u/.config/i3/config", "bindsym F7 exec ~/a/m.sh"),
    "a script that nothing runs": ("/opt/setup.sh", "/home/u/a/m.sh"),
}))
def test_what_is_not_surely_run_is_read_and_cannot_fail(tmp_path, caller, line):
    script = "/home/u/a/m.sh"
    check(tmp_path, {caller: line, script: xrandr()}).assert_unknown_at(script + ":1")


def test_a_script_that_was_read_early_passes_on_that_it_is_run(tmp_path):
    check(tmp_path, {"/opt/a.sh": "/srv/m.sh", "/srv/m.sh": xrandr(),
                     "/var/spool/cron/root": "@reboot /opt/a.sh"}).assert_fails_at("/srv/m.sh:1")


@pytest.mark.parametrize("line", ["// a comment", "cd /srv/; ls //", "rm -f /srv/m.sh",
                                  "see /srv/notes", "data = /srv/notes"])
def test_a_file_that_is_only_mentioned_is_not_read(tmp_path, line):
    check(tmp_path, {"/etc/rc.local": line, "/srv/m.sh": xrandr(), "/srv/notes": xrandr()}
          ).assert_forces_nothing()


@pytest.mark.parametrize("file", [SCRIPT, SCRIPT[1:], SCRIPT + ":2"])
def test_a_waiver_accepts_a_location_and_hides_no_timing(tmp_path, save, file):
    waivers = save("w.toml", f'[[waiver]]\nfile = "{file}"\nreason = "projector"')
    options = ("--panel", PANEL, "--strict", "--waivers", waivers)
    accepted = check(tmp_path / "root", {SCRIPT: xrandr("$1")}, *options)
    assert accepted.code == 0 and "projector" in accepted.messages("place-not-judged", "waived")[0]
    other = check(tmp_path / "root", {DOT: xrandr("$1")}, *options)
    assert other.output["verdict"] == "unknown" and DOT in other.messages("how-to-accept")[0]
    check(tmp_path / "root", {SCRIPT: xrandr()}, *options).assert_fails_at(SCRIPT + ":1")


FSTAB = "/dev/sda2 / ext4 rw\n/dev/sda1 /boot/ vfat rw\ntmpfs /opt tmpfs rw\n/dev/sdb1 /data xfs rw"


@pytest.mark.parametrize("files, location", [
    ({"/etc/fstab": FSTAB}, "/boot"),
    pytest.param({"/etc/fstab": "UUID=1 /opt ext4 rw # data"}, "/opt", id="a comment in fstab"),
    pytest.param({"/etc/fstab": "UUID=1 /opt"}, "/opt", id="two fields in fstab"),
    ({"/rootfs/etc/hostname": "", "/boot/cmdline.txt": "ro"}, "/"),
    ({"/etc/NIXOS": "", "/nix/store/a/etc/b": ""}, "/nix/store"),
    ({"/gnu/store/a": "", "/boot/vmlinuz": ""}, "/gnu/store"),
    ({"/Image": "", "/os.tar.gz": b"\x80\0"}, "/os.tar.gz"),
    ({"/ostree/repo/config": ""}, "/ostree"),
    ({"/EFI/a": "", "/live/filesystem.squashfs": b"\0sqs\0"}, "/live/filesystem.squashfs"),
    ({"/cmdline.txt": "drm.edid_firmware=eDP-1:p.bin"}, "/cmdline.txt:1"),
])
def test_a_system_that_was_not_seen_is_unknown(tmp_path, files, location):
    Checked(build(tmp_path, files, is_system=False)).assert_unknown_at(location)


def test_a_mounted_boot_partition_is_seen(tmp_path):
    check(tmp_path, {"/etc/fstab": FSTAB, "/boot/vmlinuz": ""}).assert_forces_nothing()


def test_ostree_deployments_are_followed(tmp_path):
    top = "/ostree/deploy/os/deploy/abc.0"
    files = {top + SCRIPT: xrandr(), top + "/usr/lib/firmware/p.bin": BAD_EDID,
             "/boot/loader/entries/a.conf": "options drm.edid_firmware=eDP-1:p.bin"}
    Checked(build(tmp_path, files, is_system=False)).assert_fails_at(
        top + SCRIPT + ":1", "/boot/loader/entries/a.conf:1")


def test_a_stray_byte_does_not_end_the_search_of_a_large_file(tmp_path):
    filler = "# nothing here\n" * 80_000
    script = f"#!/bin/sh\n{filler}\0\n{filler * 2}setenv bootargs {TOO_FAST}\n"
    check(tmp_path, {"/boot/large.sh": script}).assert_unknown_at("/boot/large.sh:240003")
