"""What a laptop's owner can be told with no datasheet: dropped modes, the link, other causes."""

import json
import re

import pytest

from support import edid
from support.captures import FAST, SLOW, capture, output_of, status_of, text_of, unit
from support.case_names import named
from support.image import tool
from support.listings import Display, Mode, drm_info_json, hex_rows, modetest, xorg_log, xrandr
from support.program import CHECKOUT, findings_of, needs_unpacked, power_of, run, run_json

SMALL = "72 1366 1406 1438 1456 768 771 777 824"
OWN_TIMING = "exactly a timing of the panel's own EDID"


def logged(*lines):
    return "".join(f"[    2.1] i915 0000:00:02.0: [drm] {line}\n" for line in lines)


def lit(modeline):
    mode = Mode(modeline).kernel
    return logged("[CRTC:51:pipe A] enable: yes [modeset]",
                  "active: yes, output_types: EDP (0x100), output format: RGB",
                  f"requested mode: {mode}", f"adjusted mode: {mode}")


@pytest.mark.parametrize("timings, listed, status", [
    ([FAST, SLOW], [SLOW], ["warn"]), ([SLOW, FAST], [SLOW], ["warn"]),
    ([FAST, SLOW], [FAST], []), ([FAST, SLOW], [FAST, SLOW], []), ([SLOW, SMALL], [SLOW], []),
    ([SMALL, SLOW], [SLOW], []), ([FAST, SMALL], [SMALL], ["warn"]), ([FAST, SLOW], [SMALL], []),
], ids=["preferred", "faster", "slower", "none", "another size", "a larger one", "only a smaller",
        "none of them"])
def test_a_timing_that_the_kernel_does_not_list(timings, listed, status):
    assert status_of("mode-dropped", output_of(capture(unit(*timings), listed))) == status


@pytest.mark.parametrize("modes", [[], [{"modeline": SMALL, "type": "driver"}]])
def test_the_mode_in_use_is_no_list(modes):
    assert output_of(capture(unit(FAST, SLOW), [SLOW], modes=modes))["findings"] == []


def test_a_timing_that_the_kernel_has_repaired_is_still_listed():
    overrun = "141 1920 1936 1952 2104 1080 1100 1140 1100"
    listed = [overrun.replace("1140 1100", "1140 1141"), SMALL]
    assert status_of("mode-dropped", output_of(capture(unit(overrun, SMALL), listed))) == []


def test_it_says_what_the_timing_needs_and_spares_a_monitor():
    output = output_of(capture(unit(FAST, SLOW), [SLOW]))
    assert output["verdict"] == "warn"
    assert ("6.09 Gbit/s at 18 bits per pixel, which on eDP takes 4 lanes of 2.7, 2 lanes of 5.4 "
            "or 1 lane of 8.1") in findings_of(output)["mode-dropped"]
    assert output_of(capture(unit(FAST, SLOW), [SLOW], type="HDMI-A"))["verdict"] == "pass"


@pytest.mark.parametrize("segments", [2, 4])
def test_a_panel_in_segments_is_listed_at_its_whole_width(segments):
    def widened(modeline):
        values = [float(value) for value in modeline.split()]
        return " ".join(f"{value * (segments if at < 5 else 1):g}" for at,
                        value in enumerate(values))
    fast, slow = (f"{mhz} 960 968 976 1052 2160 2163 2177 2232" for mhz in (170, 141))
    for listed, status in (([fast, slow], []), ([slow], ["warn"])):
        output = output_of(capture(unit(fast, slow), list(map(widened, listed)), driver="i915"))
        assert status_of("mode-dropped", output) == status


@pytest.mark.parametrize("listing", named({
    "modetest": modetest,
    "drm_info": drm_info_json,
    "Xorg's log": xorg_log,
    "xrandr": lambda displays: xrandr(displays, verbose=True),
}))
@pytest.mark.parametrize("timings, status", [([FAST, SLOW], ["warn"]), ([SLOW], [])])
def test_and_in_a_paste(save, listing, timings, status):
    own = unit(*timings)
    text = listing([Display("eDP-1", own, Mode(SLOW), Mode(SLOW))])
    text = "(II) AMDGPU(0): Output eDP-1 connected\n" * (listing is xorg_log) + text
    assert status_of("mode-dropped", output_of(text, "--edid", save("e", own))) == status


def test_a_text_that_shows_only_the_mode_in_use_is_no_list(save):
    for text in (lit(SLOW), "eDP-1 connected 1920x1080+0+0\n   1920x1080  60.05*\n"):
        assert output_of(text, "--edid", save("e", unit(FAST, SLOW)))["verdict"] == "pass"


@pytest.mark.parametrize("lines", [
    [f"Modeline {Mode(FAST).kernel}", "Not using 1920x1080 mode: CLOCK_HIGH"],
    [f"Rejected mode: {Mode(FAST).kernel} (CLOCK_HIGH)"]], ids=["older", "newer"])
def test_a_log_gives_the_reason(save, lines):
    def check(timings, more=""):
        return output_of(logged(*lines) + more, "--edid", save("e", unit(*timings)))
    assert "drops it as CLOCK_HIGH" in findings_of(check([FAST]))["mode-dropped"]
    assert status_of("mode-dropped", check([FAST, SLOW], lit(SLOW))) == ["warn"]
    assert check([FAST], lit(FAST))["verdict"] == "pass"  # then it was another connector's
    assert check([SLOW], lit(SLOW))["findings"] == []
    assert status_of("mode-dropped",
                     output_of(logged(*lines), "--panel", "B173HAN04.4")) == ["warn"]


@pytest.mark.parametrize("more, finding", [
    ({}, "no-modes"), ({"modes_unread": True}, "display-off"),
    ({"activity": "blanked"}, "display-off"),
    ({"top": {"written_by": "panelcheck 0.1.0"}}, "display-off")])
def test_a_dark_panel_with_no_mode_left_is_not_blamed_on_the_lid(more, finding):
    output = output_of(capture(unit(FAST), [], **more))
    assert (output["verdict"], list(findings_of(output))) == ("unknown", [finding])


@pytest.mark.parametrize("status, verdict", [("Good", "pass"), ("Bad", "warn")])
def test_link_status(status, verdict):
    display, value = Display("eDP-1", unit(SLOW), Mode(SLOW), Mode(SLOW)), int(status == "Bad")
    as_json = json.loads(drm_info_json([display]))
    as_json["/dev/dri/card0"]["connectors"][0]["properties"] = {"link-status": {"raw_value": value}}
    for text in (
        capture(unit(SLOW), [SLOW], link_status=status),
        json.dumps(as_json) + "\n" + hex_rows(unit(SLOW)),
        xrandr([display], True, f"\tlink-status: {status} \n\t\tsupported: Good, Bad\n"),
        modetest([display]).replace("\t35 scaling", "\t5 link-status:\n\t\tflags: enum\n\t\tenums: "
                                    f"Good=0 Bad=1\n\t\tvalue: {value}\n\t35 scaling"),
    ):
        output = output_of(text)
        assert (output["verdict"], status_of("link-failed", output)) == (verdict, ["warn"] * value)


@pytest.mark.parametrize("line, said", named({
    "an underrun": ("*ERROR* CPU pipe A FIFO underrun", "an underrun"),
    "self-refresh": ("*ERROR* Timed out waiting for PSR Idle for re-enable", "self-refresh"),
    "failed training":
        ("*ERROR* [CONNECTOR:95:eDP-1][ENCODER:94:DDI A] "
         "Link Training failed at link rate = 270000",
         "link training"),
    "another connector":
        ("*ERROR* [CONNECTOR:99:DP-1][ENCODER:98:DDI B] Link Training failed", None),
    "passed training": ("[CONNECTOR:95:eDP-1] Link Training passed at link rate = 270000", None),
    "no self-refresh": ("PSR condition failed: Interlaced mode enabled", None),
    "self-refresh enabled": ("Enabling PSR1", None),
}))
def test_other_causes_in_a_log_are_a_note(save, line, said):
    output = output_of(lit(SLOW) + logged(line, line), "--edid", save("e", unit(SLOW)))
    assert (output["verdict"], status_of("other-cause", output)) == ("pass", ["note"] * bool(said))
    assert not said or re.match(f"line 5 .*{said}.*troubleshooting",
                                findings_of(output)["other-cause"])


@pytest.mark.parametrize("text", [
    "Panel power up delay: 200\nPanel power down delay: 50\nPanel power cycle delay: {}\n"
    "Backlight on delay: 1\nBacklight off delay: 200\n",
    logged("panel power up delay 200, power down delay 50, power cycle delay {}",
           "backlight on delay 1, off delay 200")], ids=["debugfs", "log"])
def test_pasted_delays_are_judged(save, text):
    table = save("p/a.toml", 'schema = 1\nmodel = "M"\n[power]\noff_ms = 500')
    for off_ms, verdict in ((100, "fail"), (600, "pass")):
        output = output_of(text.format(off_ms), "--panels", table.parent, "--panel", "M")
        assert (output["verdict"], power_of(output, "value")) == (verdict, {
            "ready": 200, "power_down": 50, "off": off_ms, "backlight_on": 1, "backlight_off": 200})


@pytest.mark.parametrize("others, verdict", [([], "fail"), ([SLOW], "unknown")])
def test_intels_only_fixed_mode_is_what_it_sends(others, verdict):
    text = logged(*(f"[CONNECTOR:236:eDP-1] using {kind} EDID fixed mode: {Mode(modeline).kernel}"
                    for kind, modeline in zip(("preferred", "alternate"), [FAST, *others])))
    assert output_of(text, "--panel", "B156HTN03.0")["verdict"] == verdict


@pytest.mark.parametrize("line",
                         ["  Model: 0x{:04X}", '(II) intel(0): EDID vendor "XYZ", prod id {}',
                          "(II) modeset(0): Manufacturer: XYZ  Model: {:x}  Serial#: 0"])
def test_a_text_that_names_another_product_than_the_edid_draws_a_remark(save, line):
    for code, status in ((0x0101, []), (0x11EC, ["note"])):
        output = output_of(line.format(code) + "\n" + lit(SLOW), "--edid", save("e", unit(SLOW)))
        assert (output["verdict"], status_of("other-panel", output)) == ("pass", status)


def test_a_pass_says_what_it_showed():
    own = unit(FAST, SLOW, descriptors=[edid.range_limits(48, 144, 340)])
    said = text_of(capture(own, [FAST, SLOW], vrr_capable=True))
    assert OWN_TIMING in said and "--diagnose" in said and "from 48 to 144 Hz" in said
    assert "48 to 144" not in text_of(capture(own, [FAST, SLOW]))
    between = text_of(capture(own, [FAST, SLOW], SLOW.replace("141", "200")))
    assert between.startswith("PASS") and OWN_TIMING not in between
    assert OWN_TIMING not in text_of(capture(own, [FAST, SLOW], edid_firmware="a.bin"))


def display_info(more="", underruns="yes"):
    def pipe(name, modeline, connector, bpp, lines, reporting):
        mode = Mode(modeline).kernel
        return (f"[CRTC:82:pipe {name}]:\n\tuapi: enable=yes, active=yes, mode={mode}\n"
                f"\thw: enable=yes, active=yes\n\tadjusted_mode={mode}\n"
                f"\tpipe src=1920x1080+0+0, dither=no, bpp={bpp}\n{lines}"
                f"\t[ENCODER:240:DDI A/PHY A]: connectors:\n\t\t[CONNECTOR:241:{connector}]\n"
                f"\tunderrun reporting: cpu={reporting} pch=yes\n")
    return ("CRTC info\n---------\n" + pipe("A", SLOW, "eDP-1", 18, more, underruns)
            + pipe("B", SMALL, "DP-1", 30, "\tport_clock=810000, lane_count=4\n", "no"))


@pytest.mark.parametrize("more, said", named({
    "depth alone": ("", "Link 18 bits per pixel Active"),
    "lanes and compression":
        ("\tport_clock=270000, lane_count=2\n\tdsc-dss: compressed-bpp:8.0625, slice-count: 4\n",
         "Link 18 bits per pixel, compressed to 8.062, on 2 lanes of 2.7 Gbit/s"),
}))
def test_intels_display_info_shows_the_link(save, more, said):
    assert said in text_of(display_info(more), "--edid", save("e", unit(SLOW)))


@pytest.mark.parametrize("reporting, status", [("yes", []), ("no", ["note"])])
def test_and_hints_at_an_underrun(save, reporting, status):
    output = output_of(display_info(underruns=reporting), "--edid", save("e", unit(SLOW)))
    assert (output["verdict"], status_of("other-cause", output)) == ("pass", status)


def test_records_name_the_panel_the_driver_and_the_versions():
    link = {"bpp": 24, "compressed_bpp": 0, "lanes": 2, "lane_mbps": 2700}
    text = capture(unit(SLOW), [SLOW], link=link)
    report = run_json("check", "-", stdin=text.encode())[1]
    (output,) = report["outputs"]
    assert (output["driver"], output["kernel"], output["link"]) == ("amdgpu", "6.12.0",
                                                                    link | {"compressed_bpp": None})
    assert report["version"] in run("--version").stdout and "time" not in report
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", run_json("--once")[1]["time"])
    assert ('panelcheck_output_info{output="card0-eDP-1",edid_id="XYZ0101",edid_text="MADE-UP",'
            'driver="amdgpu"} 1') in text_of(text, "--format", "prometheus")


@needs_unpacked("promtool")
def test_the_fleet_guides_query_counts_the_panels_that_lack_a_table(save):
    query = re.search("```promql\n(.*?)```", (CHECKOUT / "docs/fleets.md").read_text(), re.S)[1]
    series = []
    for host, own in enumerate([unit(SLOW), unit(SLOW), edid.HD_EDID]):
        metrics = run("check", "-", "--format", "prometheus", stdin=capture(own, [SLOW]).encode())
        series += [{"series": name.replace("{", f'{{instance="{host}",'), "values": value}
                   for name,
                   value in re.findall(r"(?m)^(panelcheck_output.*) (\d)$", metrics.stdout)]
    expected = {"labels": '{edid_id="XYZ0101",edid_text="MADE-UP"}', "value": 2}
    test = {"interval": "1m", "input_series": series, "promql_expr_test": [
        {"expr": query, "eval_time": "0m", "exp_samples": [expected]}]}
    tool("promtool", "test", "rules", save("test.yml", json.dumps({"tests": [test]})))
