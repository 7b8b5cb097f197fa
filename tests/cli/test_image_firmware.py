"""drm.edid_firmware in an image."""

import lzma
import subprocess

import pytest

from support import edid
from support.image import PANEL, Checked, build, check

CMDLINE = "/etc/kernel/cmdline"
MODPROBE = "/etc/modprobe.d/drm.conf"
NAMED = {CMDLINE: "drm.edid_firmware=eDP-1:edid/p.bin"}
FILE = "/lib/firmware/edid/p.bin"
GOOD = edid.HD_EDID
BAD = edid.build("AUO11EC", [edid.HD_OVERCLOCKED], [PANEL])
OLD_KERNEL = {"/lib/modules/6.1.0-40-amd64/modules.dep": ""}
NEW_KERNEL = {"/boot/vmlinuz-6.12.43+deb13-amd64": ""}


@pytest.mark.parametrize("files, origin", [
    (NAMED, CMDLINE + ":1"),
    ({CMDLINE: "drm.edid-firmware=edid/p.bin"}, CMDLINE + ":1"),
    ({CMDLINE: "drm_kms_helper.edid_firmware=DP-1:x.bin,eDP:edid/p.bin,y.bin"}, CMDLINE + ":1"),
    ({MODPROBE: "# a\noptions  drm debug=0 \\\n edid_firmware=edid/p.bin"}, MODPROBE + ":3"),
    ({MODPROBE: "options drm edid_firmware=edid/p.bin", CMDLINE: "ro"}, MODPROBE + ":1"),
    ({**NAMED, MODPROBE: "options drm edid_firmware=gone.bin"}, CMDLINE + ":1"),
])
def test_the_files_timings_are_judged(tmp_path, files, origin):
    checked = check(tmp_path, {**files, FILE: BAD})
    checked.assert_fails_at(origin)
    assert checked.given[0]["clock_khz"] == 85000
    assert "read " + FILE in checked.messages("looked-at")
    assert check(tmp_path, {FILE: GOOD}).code == 0


@pytest.mark.parametrize("files", [
    {CMDLINE: "drm.edid_firmware=HDMI-A-1:gone.bin,DP:gone.bin"},
    {CMDLINE: "drm.edid_firmware=gone.bin drm.edid_firmware="},
    {MODPROBE: "#options drm edid_firmware=gone.bin\noptions other edid_firmware=gone.bin"},
    {MODPROBE + ".off": "options drm edid_firmware=gone.bin"},
    {MODPROBE: "", "/usr/lib/modprobe.d/drm.conf": "options drm edid_firmware=gone.bin"},
])
def test_what_does_not_reach_the_panel_does_not_count(tmp_path, files):
    check(tmp_path, files).assert_forces_nothing()


def test_a_link_to_dev_null_masks_a_modprobe_file(tmp_path):
    build(tmp_path, {"/usr/lib/modprobe.d/drm.conf": "options drm edid_firmware=gone.bin"})
    assert Checked(tmp_path).code == 1
    (tmp_path / "etc/modprobe.d").mkdir()
    (tmp_path / "etc/modprobe.d/drm.conf").symlink_to("/dev/null")
    Checked(tmp_path).assert_forces_nothing()


@pytest.mark.parametrize("files, finding", [
    ({}, "edid-firmware-missing"),
    ({**OLD_KERNEL, "/lib/firmware/5.10.0/edid/p.bin": GOOD}, "edid-firmware-missing"),
    ({FILE: GOOD.hex()}, "edid-firmware-invalid"),
    ({FILE: b""}, "edid-firmware-invalid"),
    ({FILE + ".xz": lzma.compress(GOOD + bytes(1 << 20))}, "edid-firmware-invalid"),
    ({FILE + ".zst": GOOD}, "edid-firmware-invalid"),
])
def test_a_missing_or_unusable_file_fails(tmp_path, files, finding):
    checked = check(tmp_path, {**NAMED, **files})
    assert checked.code == 1
    assert checked.messages(finding, "fail")[0].startswith(CMDLINE + ":1: ")


@pytest.mark.parametrize("damaged", [GOOD[:127] + bytes([GOOD[127] ^ 1]), GOOD + bytes(128)],
                         ids=["checksum", "too long"])
def test_a_damaged_file_warns(tmp_path, damaged):
    checked = check(tmp_path, {**NAMED, FILE: damaged})
    assert (checked.output["verdict"], len(checked.given)) == ("warn", 1)


def test_the_kernels_lookup_order(tmp_path):
    zstd = subprocess.check_output(["zstd"], input=BAD)
    release = "6.1.0-40-amd64"
    build(tmp_path, {CMDLINE: "drm.edid_firmware=p.bin firmware_class.path=/opt", **OLD_KERNEL})
    for path, content in [
        ("/opt/p.bin.xz", lzma.compress(BAD)), ("/lib/firmware/p.bin.zst", zstd),
        ("/lib/firmware/p.bin", BAD), (f"/lib/firmware/{release}/p.bin", BAD),
        ("/lib/firmware/updates/p.bin", BAD), (f"/lib/firmware/updates/{release}/p.bin", BAD),
        ("/opt/p.bin", BAD),
    ]:
        (mode,) = check(tmp_path, {path: content}).given
        assert (mode["detail"].split()[-1], mode["clock_khz"]) == (path, 85000)


def test_built_in_names_depend_on_the_kernel(tmp_path):
    named = {CMDLINE: "drm.edid_firmware=edid/1920x1080.bin"}
    options = ("--panel", "G156HAN02.0")
    old = check(tmp_path / "old", {**named, **OLD_KERNEL, "/lib/firmware/edid/1920x1080.bin": BAD},
                *options)
    assert (old.code, old.given[0]["clock_khz"]) == (0, 148500)
    new = check(tmp_path / "new", {**named, **NEW_KERNEL}, *options)
    assert new.messages("edid-firmware-missing", "fail")
    both = check(tmp_path / "both", {**named, **OLD_KERNEL, **NEW_KERNEL}, *options)
    assert "6.12.43" in both.messages("edid-firmware-missing", "warn")[0]


def test_video_picks_from_the_firmwares_modes(tmp_path):
    checked = check(tmp_path, {CMDLINE: NAMED[CMDLINE] + "\nvideo=eDP-1:1366x768", FILE: BAD})
    checked.assert_fails_at(CMDLINE + ":1", CMDLINE + ":2")


@pytest.mark.parametrize("second_mhz, code", [(51, 0), (96, 1)])
def test_only_a_slow_second_mode_is_excused_by_a_one_rate_table(tmp_path, second_mhz, code):
    counts = " 1366 1406 1438 1592 768 771 777 800"
    file = edid.build("CMN1132", ["76.42" + counts, f"{second_mhz}{counts}"], ["N116BGE-EA2"])
    assert check(tmp_path, {**NAMED, FILE: file}, "--panel", "N116BGE-EA2").code == code
