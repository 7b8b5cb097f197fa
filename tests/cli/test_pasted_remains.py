"""An EDID alone passes, but not one that is all that is left of a listing."""

import subprocess
import textwrap

import pytest

from support import edid
from support.case_names import named
from support.listings import FAST, PROGRAMS, Display, hex_rows
from support.program import findings_of, run_json

EDID = edid.build("XYZ0001", [edid.FHD_OWN], ["made up"])


def checked(text, *options):
    code, report = run_json("check", "-", *options, stdin=text.encode())
    return code, report["outputs"][0]


@pytest.mark.parametrize("journey", named({
    "as it is": str, "with spaces": str.expandtabs,
    "quoted": lambda text: textwrap.indent(text, "> ")}))
@pytest.mark.parametrize("program", ["xrandr --verbose", "modetest", "Xorg log"])
def test_no_cut_around_a_listings_edid_passes(tmp_path, program, journey):
    lines = PROGRAMS[program]([Display("eDP-1", EDID, FAST, FAST)]).splitlines(True)
    first = next(at for at, line in enumerate(lines) if "00ffffffffffff00" in line)
    for before in range(3):
        for after in range(2):
            cut = "".join(lines[first - before:first + 8 + after])
            (tmp_path / f"{before}-{after}").write_text(journey(cut))
    outputs = run_json("check", tmp_path)[1]["outputs"]
    assert [output["verdict"] for output in outputs] == ["unknown"] * 6


@pytest.mark.parametrize("text", named({
    "a property after": hex_rows(EDID) + "scaling mode: Full\n",
    "a property before": "non-desktop: 0\nEDID:\n" + hex_rows(EDID),
    "NVIDIA's log": "".join(f"(--) NVIDIA(GPU-0):   {EDID[at:at + 16].hex(' ')}\n"
                            for at in range(0, len(EDID), 16)),
    "a label in Xorg's words": "EDID (in hex):\n" + hex_rows(EDID),
}))
def test_its_neighbours_show_it_where_the_indentation_is_lost(text):
    code, output = checked(text)
    assert code == 3 and "was cut from one that shows an output" in output["reason"]
    assert checked(text, "--mode", edid.FHD_OWN)[0] == 0


@pytest.mark.parametrize("write", named({
    "bare": lambda: hex_rows(EDID),
    "with a label": lambda: "My EDID:\n\nEDID:\n" + hex_rows(EDID),
    "as code in a post": lambda: hex_rows(EDID, "    "),
    "after one tab": lambda: hex_rows(EDID, "\t"),
    "edid-decode": lambda: subprocess.run(["edid-decode"], input=EDID,
                                          stdout=subprocess.PIPE).stdout.decode(),
}))
def test_a_dump_is_checked_for_its_soundness(write):
    code, output = checked(write())
    assert code == 0 and "soundness-only" in findings_of(output)


@pytest.mark.parametrize("options", [(), ("--panel", "B156XTT01.1")], ids=["alone", "named"])
def test_a_monitor_that_hwinfo_makes_up_is_unknown(options):
    code, output = checked('31: None 00.0: 10000 Monitor\n  Hardware Class: monitor\n'
                           '  Model: "Generic Monitor"\n  Resolution: 1024x768@76Hz\n', *options)
    assert code == 3 and "made up this Generic Monitor" in output["reason"]
