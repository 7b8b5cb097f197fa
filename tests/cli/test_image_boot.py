"""Kernel command lines in an image, wherever they are kept."""

import pytest

from support.case_names import named
from support.image import PANEL, TOO_FAST, check

DEFAULTS = "/etc/default/grub"
DROP_IN = "/etc/default/grub.d/50-board.cfg"
MENU = "/boot/grub/grub.cfg"
ENTRY = "/boot/loader/entries/linux.conf"
EXTLINUX = "/boot/extlinux/extlinux.conf"
CMDLINE = "/etc/kernel/cmdline"

FORCING = {
    "grub defaults": ({DEFAULTS: f'A=1\nGRUB_CMDLINE_LINUX="quiet {TOO_FAST}"\n'}, DEFAULTS + ":2"),
    "recovery": ({DEFAULTS: f"GRUB_CMDLINE_LINUX_RECOVERY={TOO_FAST}"}, DEFAULTS + ":1"),
    "single quotes": ({DEFAULTS: f"export GRUB_CMDLINE_LINUX_DEFAULT='{TOO_FAST}' # why"},
                      DEFAULTS + ":1"),
    "inner quotes": ({DEFAULTS: f'GRUB_CMDLINE_LINUX="\\"{TOO_FAST}\\" \'a b\'"'}, DEFAULTS + ":1"),
    "a variable": ({DEFAULTS: f'V={TOO_FAST}\nGRUB_CMDLINE_LINUX="a ${{V}} b"'}, DEFAULTS + ":1"),
    "a variable for the mode": (
        {DEFAULTS: 'M=1366x768@75\nGRUB_CMDLINE_LINUX="video=eDP-1:$M"'}, DEFAULTS + ":1"),
    "a default": ({DEFAULTS: f'GRUB_CMDLINE_LINUX="${{UNSET:-{TOO_FAST}}}"'}, DEFAULTS + ":1"),
    "continued": ({DEFAULTS: f'GRUB_CMDLINE_LINUX="a \\\n  {TOO_FAST} \\\n b"'}, DEFAULTS + ":2"),
    "after an apostrophe and a command": (
        {DEFAULTS: "# don't\nD=`lsb_release -i 2> /dev/null || echo Debian`\n"
                   f'E="$( (. /etc/x; echo "$N") )"\nGRUB_CMDLINE_LINUX="{TOO_FAST}"'},
        DEFAULTS + ":4"),
    "kept by a drop-in": ({DEFAULTS: f'GRUB_CMDLINE_LINUX="{TOO_FAST}"',
                           DROP_IN: 'GRUB_CMDLINE_LINUX="$GRUB_CMDLINE_LINUX quiet"'},
                          DEFAULTS + ":1"),
    "added by a drop-in": ({DEFAULTS: "GRUB_CMDLINE_LINUX=quiet",
                            DROP_IN: f'GRUB_CMDLINE_LINUX+=" {TOO_FAST}"'}, DROP_IN + ":1"),
    "sourced": ({DEFAULTS: "if [ -f /etc/board ]; then . /etc/board; fi",
                 "/etc/board": f'GRUB_CMDLINE_LINUX="{TOO_FAST}"'}, "/etc/board:1"),
    "grub.cfg": ({MENU: f"menuentry 'A' {{\n\tlinux\t/vmlinuz ro {TOO_FAST} $unset\n}}\n"},
                 MENU + ":2"),
    "grub.cfg on one line": ({MENU: f"menuentry A {{ linuxefi /vmlinuz {TOO_FAST}; }}"},
                             MENU + ":1"),
    "grub.cfg variable": ({MENU: f'set extra="a {TOO_FAST}"\nlinux /vmlinuz $extra'}, MENU + ":1"),
    "custom.cfg": ({MENU: "source ${config_directory}/custom.cfg\nsource $prefix/custom.cfg",
                    "/boot/grub/custom.cfg": f"linux /vmlinuz {TOO_FAST}"},
                   "/boot/grub/custom.cfg:1"),
    "grubenv": ({"/boot/grub2/grubenv": f"# GRUB Environment Block\nkernelopts={TOO_FAST}\n###",
                 "/boot/grub2/grub.cfg": 'if [ -z "${kernelopts}" ]; then set kernelopts=ro; fi',
                 ENTRY: "options $kernelopts"}, "/boot/grub2/grubenv:2"),
    "loader entry": ({ENTRY: f"title L\noptions ro\noptions {TOO_FAST}\n"}, ENTRY + ":3"),
    "kernel-install": ({CMDLINE: f"# note\nro\n{TOO_FAST}\n"}, CMDLINE + ":3"),
    "extlinux": ({EXTLINUX: f"LABEL a\n  KERNEL /a\n  APPEND ro {TOO_FAST}"}, EXTLINUX + ":3"),
    "extlinux default": ({EXTLINUX: f"append {TOO_FAST}\nlabel a\nkernel /a"}, EXTLINUX + ":1"),
    "extlinux include": ({EXTLINUX: "include /more.conf",
                          "/boot/more.conf": f"label a\nappend {TOO_FAST}"}, "/boot/more.conf:2"),
    "cmdline.txt": ({"/boot/firmware/cmdline.txt": TOO_FAST}, "/boot/firmware/cmdline.txt:1"),
    "no connector": ({CMDLINE: "video=1366x768@75 video=HDMI-A-1:d"}, CMDLINE + ":1"),
    "LVDS, with options": ({CMDLINE: "video=LVDS-1:1366x768-24@75e,rotate=90"}, CMDLINE + ":1"),
    "for all, and another port off": ({CMDLINE: "video=LVDS-1:d video=1366x768@75"},
                                      CMDLINE + ":1"),
    "the last wins": ({CMDLINE: f"video=eDP-1:1366x768\n{TOO_FAST}"}, CMDLINE + ":2"),
}

HARMLESS = {
    "nothing": {},
    "comments": {
        DEFAULTS: f'#GRUB_CMDLINE_LINUX="{TOO_FAST}"\nGRUB_CMDLINE_LINUX="a # {TOO_FAST}" '
                  f"# {TOO_FAST}",
        MENU: f"# linux /a {TOO_FAST}\nlinux /a ro # {TOO_FAST}", ENTRY: f"#options {TOO_FAST}",
        EXTLINUX: f"  # append {TOO_FAST}", CMDLINE: f"# {TOO_FAST}",
        "/boot/cmdline.txt": f"#{TOO_FAST}"},
    "external outputs": {CMDLINE: "video=HDMI-A-1:1920x1080@75 video=DP-1:800x600 video=VGA-1:e"},
    "framebuffer drivers": {CMDLINE: "video=efifb:off video=vesafb video=uvesafb:1024x768-32"},
    "no mode": {CMDLINE: "video=1024x768 video=DSI-1:panel_orientation=upside_down"},
    "for all others": {CMDLINE: "video=1024x768 video=eDP-1:e"},
    "switched off": {CMDLINE: "video=LVDS-1:1024x768d"},
    "another parameter": {CMDLINE: f'acpi_{TOO_FAST} x="a {TOO_FAST}" -- {TOO_FAST}'},
    "nomodeset": {CMDLINE: f"{TOO_FAST} nomodeset"},
    "an unused variable": {DEFAULTS: f'OLD="{TOO_FAST}"\nGRUB_CMDLINE_LINUX=\'$OLD\''},
    "replaced": {DEFAULTS: f'GRUB_CMDLINE_LINUX="{TOO_FAST}"', DROP_IN: "GRUB_CMDLINE_LINUX="},
    "unset": {DEFAULTS: f'GRUB_CMDLINE_LINUX="{TOO_FAST}"; unset GRUB_CMDLINE_LINUX'},
    "a backup": {DROP_IN + ".bak": f'GRUB_CMDLINE_LINUX="{TOO_FAST}"'},
    "titles": {MENU: f"menuentry 'a {TOO_FAST}' {{\necho linux /a {TOO_FAST}\n}}",
               ENTRY: f"title {TOO_FAST}",
               EXTLINUX: f"label a\ntext help\nappend {TOO_FAST}\nendtext"},
    "an unused default": {EXTLINUX: f"append {TOO_FAST}\nlabel a\nappend ro"},
    "a hidden default": {"/usr/lib/kernel/cmdline": TOO_FAST, CMDLINE: "ro"},
    "a second line": {"/boot/cmdline.txt": f"ro\n{TOO_FAST}"},
}


@pytest.mark.parametrize("case", FORCING)
def test_a_forced_timing_fails_with_its_file_and_line(tmp_path, case):
    files, origin = FORCING[case]
    check(tmp_path, files).assert_fails_at(origin)


@pytest.mark.parametrize("case", HARMLESS)
def test_what_forces_nothing_passes(tmp_path, case):
    check(tmp_path, HARMLESS[case]).assert_forces_nothing()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    text = f'GRUB_TIMEOUT=5\r\nGRUB_CMDLINE_LINUX="{TOO_FAST}"\r\n'
    check(tmp_path, {DEFAULTS: text.encode(encoding)}).assert_fails_at(DEFAULTS + ":2")


def test_every_menu_entry_is_judged(tmp_path):
    menu = f"linux /a {TOO_FAST}\nlinux /b ro\nlinux /c {TOO_FAST} single"
    check(tmp_path, {MENU: menu}).assert_fails_at(MENU + ":1", MENU + ":3")


def test_connector_names_the_panel_instead_of_the_internal_types(tmp_path):
    files = {CMDLINE: f"{TOO_FAST}\nvideo=Virtual-1:1366x768@75"}
    checked = check(tmp_path, files, "--panel", PANEL, "--connector", "card0-virtual-1")
    checked.assert_fails_at(CMDLINE + ":2")


def test_a_command_is_not_run_and_the_report_says_so(tmp_path):
    checked = check(tmp_path, {DEFAULTS: f'GRUB_CMDLINE_LINUX="$(touch {tmp_path}/ran)"'})
    checked.assert_unknown_at(DEFAULTS + ":1")
    assert not (tmp_path / "ran").exists()


def test_a_misspelt_connector_is_pointed_out(tmp_path):
    checked = check(tmp_path, {CMDLINE: "video=eDP1:1366x768@75"})
    checked.assert_forces_nothing()
    assert "no effect" in checked.messages("setting-not-judged")[0]


@pytest.mark.parametrize("mode, hz", [("1366x768@75Hz", 75), ("1366x768@75.9", 75),
                                      ("1366x768@75dx", 75), ("1024x768@fast", 60)])
def test_the_kernel_keeps_what_stands_before_a_mistake(tmp_path, mode, hz):
    checked = check(tmp_path, {CMDLINE: "video=eDP-1:" + mode})
    checked.assert_fails_at(CMDLINE + ":1")
    assert round(checked.given[0]["refresh_hz"]) == hz and checked.messages("setting-invalid")


@pytest.mark.parametrize("option", ["mxcfb0:dev=ldb,1366x768M@75,if=RGB24", "imxfb:800x480@60",
                                    "mxcfb0:dev=lcd,CLAA-WVGA"])
def test_a_vendors_option_is_unknown(tmp_path, option):
    line = f"video={option} video=mxcfb1:dev=hdmi,1920x1080M@60 video=mxcfb2:off"
    check(tmp_path, {CMDLINE: line}).assert_unknown_at(CMDLINE + ":1")


@pytest.mark.parametrize("path, line", named({
    "i.MX": (CMDLINE, "video=mxcfb0:dev=hdmi,1920x1080M@60"),
    "Amlogic": (CMDLINE, "quiet hdmimode=1080p60hz"),
    "Allwinner": (CMDLINE, "quiet disp.screen0_output_mode=EDID:1280x720p60"),
    "sysfs": ("/etc/rc.local", "echo 720p > /sys/class/display/mode"),
}))
def test_a_vendors_hdmi_mode_counts_where_the_panel_is_on_that_port(tmp_path, path, line):
    check(tmp_path / "a", {path: line}).assert_forces_nothing()
    check(tmp_path / "b", {path: line}, "--connector", "HDMI-A-1").assert_unknown_at(path + ":1")


def test_a_framebuffers_mode_is_unknown_unless_it_is_copied_from_its_list(tmp_path):
    sysfs = "/sys/class/graphics/fb0"
    check(tmp_path / "a", {"/etc/rc.local": f"cat {sysfs}/modes >{sysfs}/mode"}
          ).assert_forces_nothing()
    check(tmp_path / "b", {"/etc/rc.local": f"echo U:640x360p-312 >{sysfs}/mode"}
          ).assert_unknown_at("/etc/rc.local:1")


def test_a_variable_that_is_called_video_is_no_option(tmp_path):
    check(tmp_path / "a", {"/etc/rc.local": "video=$(cat /sys/a)"}).assert_forces_nothing()
    check(tmp_path / "b", {"/etc/rc.local": 'kexec --append="quiet video=$(cat /a)"'}
          ).assert_unknown_at("/etc/rc.local:1")


@pytest.mark.parametrize("line", [
    "video=eDP-1:1366x768p75", "video=eDP-1:1366x768e@75",
    "video=eDP-1:1366", "video=eDP-1:0x0", "video=1366x768@0",
    "video=eDP-1:99999999999x1", "video=eDP-1:65535x65535M@65535", f"ro # {TOO_FAST}",
])
def test_a_doubtful_option_warns(tmp_path, line):
    checked = check(tmp_path, {CMDLINE: line})
    assert (checked.code, checked.output["verdict"], checked.given) == (0, "warn", [])
    assert checked.messages("setting-invalid", "warn")[0].startswith(CMDLINE + ":1: ")
