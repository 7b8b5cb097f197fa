"""A waiver's limit, and the spellings that --connector takes."""

import pytest

from support import listings
from support.image import PANEL, TOO_FAST, check
from support.program import checks_with, run, run_json

WAIVER = f'[[waiver]]\npanel = "{PANEL}"\nreason = "pilot"\n'


def at_60_hz(clock_mhz):
    return f"{clock_mhz} 1366 1406 1438 {round(clock_mhz * 1e6 / 60 / 800)} 768 771 777 800"


@pytest.mark.parametrize("bound, limit, clock_mhz, is_waived", [
    ("max", 85.5, 85.5, True), ("max", 85.5, 85.51, False), ("max", 85, 81, True),
    ("min", 60, 60, True), ("min", 60, 59.9, False),
])
def test_a_waiver_holds_up_to_its_limit(save, bound, limit, clock_mhz, is_waived):
    waivers = save("w.toml", WAIVER + f'check = "clock"\nbound = "{bound}"\nlimit = {limit}')
    mode = at_60_hz(clock_mhz) if bound == "max" else f"{clock_mhz} {at_60_hz(72)[3:]}"
    _, report = run_json("check", "--panel", PANEL, "--mode", mode, "--waivers", waivers)
    [output] = report["outputs"]
    assert "clock" in checks_with("waived" if is_waived else "fail", output)
    assert (f"its waiver ends at {limit} MHz" in str(output)) != is_waived
    assert not report["findings"]


@pytest.mark.parametrize("text, cause", [
    (WAIVER + 'check = "clock"\nbound = "max"\nlimit = "85 MHz"', ":6: `limit` must be a number"),
    (WAIVER + 'check = "interlace"\nbound = "max"\nlimit = 1', ":6: `limit` does not go with"),
    (WAIVER + 'file = "/etc/x"', ":2: `panel` does not go with `file`"),
    ('[[waiver]]\nfile = "/etc/x"', "`reason`"),
    ('[[waiver]]\nfile = ""\nreason = "r"', "`file`"),
])
def test_a_faulty_limit_or_file_is_an_error(hd_file, save, text, cause):
    done = run("check", hd_file, "--waivers", save("w.toml", text))
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize("name, setting", [
    *((name, "eDP-1") for name in ("eDP-1", "eDP1", "eDP", "edp-1-1", "eDP-0", "card1-eDP-1")),
    ("HDMI-1", "HDMI-A-1"), ("HDMI-A-0", "HDMI-A-1"), ("DisplayPort-1", "DP-2"), ("SPI1", "SPI-1"),
])
def test_an_image_takes_any_spelling_of_a_connector(tmp_path, name, setting):
    files = {"/etc/kernel/cmdline": TOO_FAST.replace("eDP-1", setting) + "\nvideo=DSI-1:800x600"}
    checked = check(tmp_path, files, "--panel", PANEL, "--connector", name)
    checked.assert_fails_at("/etc/kernel/cmdline:1")


@pytest.mark.parametrize("name", ["ePD-1", "panel", "eDP-99", "eDP-1,eDP-2", "1"])
def test_a_name_that_no_connector_has_is_an_error(tmp_path, name):
    done = run("image", tmp_path, "--panel", PANEL, "--connector", name)
    assert (done.returncode, done.stdout) == (2, "") and f'"{name}"' in done.stderr


@pytest.mark.parametrize("name, count", [("eDP1", 1), ("card0-eDP-1", 1), ("eDP-2", 0)])
def test_a_paste_takes_them_too(name, count):
    log = listings.xorg_log([listings.panel(), listings.MONITOR]).encode()
    _, report = run_json("check", "-", "--connector", name, stdin=log)
    assert len(report["outputs"]) == count
