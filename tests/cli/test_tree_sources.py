"""check on a tree's source: cpp and dtc, includes, overlays, and what does not compile alone."""

import os
import shutil

import pytest

from support.boards import Lengths, node
from support.case_names import named
from support.image import compiled
from support.program import findings_of, run, run_json

PANEL = ("--panel", "B156XTT01.1")
GOOD = Lengths(72000, (1366, 40, 32, 18), (768, 3, 6, 47))
TIMING = node("t: panel-timing", GOOD.cells)
NODES = f'/ {{ p: panel {{ compatible = "panel-dpi";\n{TIMING}}}; }};\n'
BOARD = "/dts-v1/;\n" + NODES
NEXT_LINE = BOARD.count("\n") + 1
TOO_FAST = "&t { clock-frequency = <85000000>; };\n"
OVERLAY = "/dts-v1/;\n/plugin/;\n"


def result(*arguments, **options):
    """The exit code, and the clocks in kHz that were judged."""
    code, report = run_json("check", *arguments, *PANEL, **options)
    return code, [mode["clock_khz"] for output in report["outputs"] for mode in output["modes"]]


def said(*arguments, **options):
    """The exit code, and all that was printed, on one line."""
    done = run("check", *arguments, *PANEL, **options)
    assert "no EDID found" not in done.stderr
    return done.returncode, " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize("more, code, khz", named({
    "nothing": ("", 0, 72000),
    "an unrelated condition": (TOO_FAST + "#ifdef WIFI\n/ { wifi { }; };\n#endif", 1, 85000),
    "a false condition": (f'#if 0\n{TOO_FAST}#include "absent.dtsi"\n#endif', 0, 72000),
    "the kernel's macro": (f"#if defined __DTS__ && !defined linux\n{TOO_FAST}#endif", 1, 85000),
    "a macro": ("#define MHZ(n) \\\n (n * 1000000)\n&t { clock-frequency = <MHZ(85)>; };",
                1, 85000),
    "a shift": ("&t { clock-frequency = <(85000000 >> 1 << 1)>; };", 1, 85000),
    "a path": (TOO_FAST.replace("&t", "&{/panel/panel-timing}"), 1, 85000),
    "comments": (f'/*\n#include "absent.dtsi"\n*/ // {TOO_FAST}', 0, 72000),
    "marks in strings": ('/ { a = "/*", "x\n};"; };\n' + TOO_FAST + '/ { b = "*/"; };', 1, 85000),
    "a file's bytes": ('/ { logo = /incbin/("absent.bmp"); };', 0, 72000),
    "cpp's output": ('# 7 "other.dtsi" 1\n' + TOO_FAST, 1, 85000),
}))
def test_a_source_means_what_cpp_and_dtc_make_of_it(save, more, code, khz):
    assert result(save("b.dts", BOARD + more)) == (code, [khz])
    assert result("-", stdin=(BOARD + more).encode()) == (code, [khz])


SLOWER = TOO_FAST.replace("85", "71")
UNRELATED = "".join(f'#ifdef CONFIG_{n}\n/ {{ a{n} {{ status = "okay"; }}; }};\n#endif\n'
                    for n in range(8))


@pytest.mark.parametrize("more, code", named({
    "a bad branch": (f"#ifdef CONFIG_A\n{TOO_FAST}#endif", 3),
    "a vendor's macro": (f"#if defined(LCD_7_INCH)\n{TOO_FAST}#endif", 3),
    "a bad default": (f"#ifndef CONFIG_A\n{TOO_FAST}#endif", 3),
    "a later branch": (f"#if A\n{SLOWER}#elif B\n{TOO_FAST}#endif", 3),
    "only good branches": (f"#ifdef CONFIG_A\n{SLOWER}#endif", 0),
    "only bad branches": (f"{TOO_FAST}#ifdef A\n{TOO_FAST.replace('85', '86')}#endif", 1),
    "a comparison": (f"#if REV == 0x10\n{TOO_FAST}#endif", 3),
    "a bound": (f"#if REV > 2\n{TOO_FAST}#endif", 3),
    "two at once": (f"{UNRELATED}#ifdef A\n#if B && !C\n{TOO_FAST}#endif\n#endif", 3),
    "by way of a macro": (f"#define IS_FAST CONFIG_A\n#if IS_FAST\n{TOO_FAST}#endif", 3),
    "the build's value": ("#ifdef CONFIG_HZ\n&t { clock-frequency = <CONFIG_HZ>; };\n#endif", 3),
    "the build's or a default": ("#ifndef CONFIG_HZ\n#define CONFIG_HZ 72000000\n#endif\n"
                                 "&t { clock-frequency = <CONFIG_HZ>; };", 3),
    "a status": ('#ifdef A\n&p { status = "disabled"; };\n#endif', 3),
    "a compatible": ('#ifdef A\n&p { compatible = "innolux,at070tn92"; };\n#endif', 3),
    "bootargs": ('#ifdef A\n/ { chosen { bootargs = "video=1366x768@75"; }; };\n#endif', 3),
    "an include": ('#ifdef A\n#include "absent.dtsi"\n#endif', 3),
    "too many apart": ("".join(f"#ifdef A{n}\n#endif\n" for n in range(9)), 3),
    "too many ways": ("#if " + " && ".join(f"A{n}" for n in range(12)) + "\n#endif", 3),
    "a source's own macro": (f"#define A 0\n#if A\n{TOO_FAST}#endif", 0),
    "a source's default": (f"#ifndef A\n#define A 0\n#endif\n#if A\n{TOO_FAST}#endif", 0),
    "a branch that stops the build": (f"#ifdef A\n{TOO_FAST}#error no\n#endif", 0),
    "unrelated ones": (UNRELATED, 0),
    "an unrelated value": ("#ifdef CONFIG_A\n/ { a { file = CONFIG_A; b = <CONFIG_B>; }; };\n"
                           "#endif", 0),
}))
def test_a_macro_that_a_build_may_define_passes_only_if_every_branch_does(save, more, code):
    assert result(save("b.dts", BOARD + more))[0] == code


def test_so_does_one_in_an_overlay_or_beneath_it(save):
    doubt = "#ifdef CONFIG_A\n{}#endif".format
    overlay = save("o.dtso", OVERLAY + "&p { a; };\n" + doubt(TOO_FAST))
    for tree in (BOARD, compiled(NODES)):
        code, report = said(save("b", tree), "--overlay", overlay)
        assert code == 3 and "o.dtso:4:this#if" in report.replace(" ", "")  # a long path is folded
    board = save("b.dts", BOARD + '&p { status = "disabled"; };\n' + doubt(TOO_FAST))
    switch_on = OVERLAY + '&p { status = "okay"; };\n'
    assert result(board, "--overlay", save("o.dtso", switch_on))[0] == 3
    assert result(board, "--overlay", save("o.dtso", switch_on + SLOWER)) == (0, [71000])


@pytest.mark.parametrize("line", ['#include "a/fast.dtsi"', '/include/ "a/fast.dtsi"',
                                  '# /* a */ include \\\n "a/fast.dtsi"'],
                         ids=["cpp", "dtc", "parted"])
def test_an_include_is_read_and_named(save, line):
    fast = save("a/clock.dtsi",
                '#ifndef A\n#define A\n#include "clock.dtsi"\n' + TOO_FAST + "#endif")
    save("a/fast.dtsi", '#include "clock.dtsi"\n#include "clock.dtsi"')
    code, report = run_json("check", save("b.dts", BOARD + line), *PANEL)
    assert (code, report["outputs"][0]["modes"][0]["origin"]) == (1, f"{fast}:4")


def test_the_directories_of_includes_count_in_their_order(save):
    slow, fast = (save(f"{mhz}/clock.h", f"#define HZ {mhz}000000").parent for mhz in (71, 85))
    board = save("b/b.dts", BOARD + "#include <clock.h>\n&t { clock-frequency = <HZ>; };")
    assert result(board, "-I", slow, f"-I{fast}") == (0, [71000])
    assert result(board, "-I", fast, "-I", slow) == (1, [85000])
    assert "Modeline" in run("suggest", board, "-I", slow, "--refresh", 60, *PANEL).stdout
    code, text = said(board, "-I", board)
    assert code == 2 and "-I needs a directory" in text


@pytest.mark.parametrize("board, shared, name, link", named({
    "linux with no links": ("arch/arm64/boot/dts/x/b.dts", "arch/arm/boot/dts/y/s.dtsi",
                            "arm/y/s.dtsi", None),
    "links as texts": ("arch/arm/boot/dts/b.dts", "arch/arm/boot/dts/y/s.dtsi", "arm/y/s.dtsi",
                       "../../uapi/linux/input-event-codes.h"),
    "u-boot": ("arch/arm/dts/b.dts", "dts/upstream/src/arm/y/s.dtsi", "y/s.dtsi", None),
    "u-boot's vendors": ("arch/arm/dts/b.dts", "dts/upstream/src/arm/y/z/s.dtsi", "s.dtsi", None),
}))
def test_a_projects_own_includes_are_found(save, board, shared, name, link):
    save("k/include/dt-bindings/input/input.h", '#include "linux-event-codes.h"')
    save("k/include/uapi/linux/input-event-codes.h", "#define HZ 85000000")
    if link:
        save("k/include/dt-bindings/input/linux-event-codes.h", link)
    save(f"k/{shared}", "&t { clock-frequency = <HZ>; };")
    path = save(f"k/{board}", f"#include <dt-bindings/input/input.h>\n{BOARD}#include <{name}>")
    assert result(path) == (1, [85000])
    assert result(path.name, cwd=path.parent) == (1, [85000])
    assert result("-", stdin=path.read_bytes(), cwd=path.parent) == (1, [85000])


def test_standard_input_gets_the_headers_of_the_current_directory_alone(save, tmp_path):
    for name, code in (("clock.h", 1), ("private/clock.h", 3)):
        save(name, "#define HZ 85000000")
        text = f'#include "{name}"\n' + BOARD.replace("72000000", "HZ")
        assert result("-", stdin=text.encode(), cwd=tmp_path)[0] == code
        assert result(save("b.dts", text)) == (1, [85000])


def test_u_boots_addition_to_a_board_counts(save):
    save("b-u-boot.dtsi", TOO_FAST)
    assert result(save("b.dts", BOARD)) == (1, [85000])


@pytest.mark.parametrize("text, code, cause", named({
    "an include after": (BOARD + TOO_FAST + '#include "absent.dtsi"', 3,
                         f"b.dts:{NEXT_LINE + 1}: the include absent.dtsi was not found"),
    "an include before": ('#include "absent.dtsi"\n' + NODES, 3,
                          "b.dts:1: the include absent.dtsi"),
    "before a fault": ('#include "absent.dtsi"\n' + NODES + TOO_FAST, 1, "absent.dtsi"),
    "only an include": ('#include "absent.dtsi"', 2, "b.dts:1: the include absent.dtsi"),
    "an idle header": ("#include <dt-bindings/gpio/gpio.h>\n" + BOARD
                       + "&p { gpios = <&a 1 LOW>; };", 0,
                       "b.dts:1: the include dt-bindings/gpio/gpio.h"),
    "a build's header": (BOARD + "#include <config.h>\n/ { a = <CONFIG_A>; };", 0, "build first"),
    "any other header": (BOARD + "#include <own/rev2.h>", 3,
                         "own/rev2.h was not found; give its directory with -I"),
    "a header of pins": (BOARD + '#include "own-pinctrl.h"', 3, "own-pinctrl.h was not found"),
    "a header overrides a default": (
        "#include <dt-bindings/a.h>\n#ifndef HZ\n#define HZ 72000000\n#endif\n"
        + BOARD.replace("72000000", "HZ"), 3, "if HZ is defined; the include dt-bindings/a.h"),
    "a height is no include guard": (
        "#include <dt-bindings/a.h>\n#ifndef LCD_H\n#define LCD_H 768\n#endif\n"
        + BOARD.replace("<768>", "<LCD_H>"), 3, "if LCD_H is defined"),
    "a header decides a bare value": (
        "#include <dt-bindings/a.h>\n"
        + BOARD.replace("72000000", "\n#if A\n85000000\n#else\n72000000\n#endif\n"), 3,
        "dt-bindings/a.h was not found; give its directory with -I"),
    "a header decides something else": (
        f"#include <dt-bindings/a.h>\n{BOARD}#if A\n" + '/ { a { status = "okay"; }; };\n#endif',
        0, "dt-bindings/a.h was not found"),
    "a build decides": (f"#include <config.h>\n{BOARD}#if CONFIG_A\n{TOO_FAST}#endif", 3,
                        "build first"),
    "a build's clock": ("#include <config.h>\n" + BOARD.replace("72000000", "CONFIG_HZ"), 3,
                        "CONFIG_HZ"),
    "a display's header": (BOARD + "#include <own/lcd.h>", 3, "own/lcd.h was not found"),
    "a board's header": (BOARD + '#include "own.h"', 3, "own.h was not found"),
    "an overlay's clock": (OVERLAY + TOO_FAST.replace("&t", "&{/panel/panel-timing}"), 3,
                           "give this with --overlay"),
    "an overlay with no panel": (OVERLAY + '&i2c { status = "okay"; };', 2,
                                 "give this with --overlay"),
    "a header decides": (f"#include <dt-bindings/a.h>\n{BOARD}#if A\n{TOO_FAST}#endif", 3,
                         f"b.dts:{NEXT_LINE + 1}: this #if"),
    "a syntax error": (BOARD + "/ { a = <1> b; };", 3,
                       f"b.dts:{NEXT_LINE}: dtc says: syntax error"),
    "a lost label": (BOARD + "&lost { };", 3, f"b.dts:{NEXT_LINE}: dtc says: Label or path lost"),
    "an error of cpp's": (BOARD + "#error no board", 3,
                          f"b.dts:{NEXT_LINE}: cpp says: error: #error"),
    "an error and no panel": ("/dts-v1/;\n/ { a = ; };", 2, "b.dts:2: dtc says"),
    "no panel": ("/dts-v1/;\n/ { };", 2, "no enabled panel"),
    "a disabled panel": (BOARD + '&p { status = "disabled"; };', 2, "no enabled panel"),
    "a part with no panel": ('&i2c { status = "okay"; };', 2, "no enabled panel"),
}))
def test_what_is_missing_or_wrong_is_named(save, text, code, cause):
    found, report = said("b.dts", cwd=save("b.dts", text).parent)
    assert found == code and cause in report


@pytest.mark.parametrize("there, lacking, package", [("cpp", "dtc", "device-tree-compiler"),
                                                     ("dtc", "cpp", "cpp")])
def test_so_is_a_tool(save, tmp_path, there, lacking, package):
    (tmp_path / there).symlink_to(shutil.which(there))
    for text, code in ((BOARD, 3), ("/dts-v1/;\n/ { };", 2)):
        found, report = said(save("b.dts", text), env={"PATH": str(tmp_path)})
        assert found == code and f"needs {lacking}, which is not installed" in report
        assert f"package {package}" in report


def test_a_source_that_was_not_all_read_keeps_a_run_from_passing(save):
    assert result(save("a.dts", BOARD), save("b.dts", BOARD + '#include "absent.dtsi"'))[0] == 3


def test_the_tools_are_run_only_on_trees(save, tmp_path):
    save("bin/cpp", f"#!/bin/sh\necho >> {tmp_path}/runs\n").chmod(0o755)
    for number, text in enumerate(["server {\n listen 80;\n};", "struct a { int b; };", BOARD,
                                   '#include <a.h>\nstatic struct id a = { .compatible = "a,b" };',
                                   "See board.dts, which starts with /dts-v1/;"]):
        save(f"in/{number}", text)
    run("check", tmp_path / "in", env={"PATH": f"{tmp_path}/bin"})
    assert (tmp_path / "runs").read_text() == "\n"


@pytest.mark.parametrize("line", named({
    "include": '#include "{}"', "import": '#import "{}"', "dtc": '/include/ "{}"',
    "digraph": '%:include "{}"', "computed": '#define F "{}"\n#include F',
    "joined": '#inc\\\nlude "{}"', "after a comment": '/*\n*/ #include "{}"',
    "dtc through a macro": '#define I /include/\nI "{}"',
    "bytes": '&p {{ compatible = /incbin/("{}"); }};',
    "quoted in an error": '#line 1 "{}"\n#error', "marker": '# 1 "{}"\n#error',
    "tested": '#if __has_include("{}")\n#endif', "pragma": '#pragma GCC dependency "{}"',
}))
def test_a_source_cannot_make_it_read_another_kind_of_file(save, tmp_path, line):
    os.mkfifo(tmp_path / "pipe.dtsi")
    save("private.h", '#define KEY "hunter2"\n')
    save("private", "hunter2\n")
    (tmp_path / "b").mkdir()
    (tmp_path / "b/link.dtsi").symlink_to("../private")
    for name in ("../pipe.dtsi", "../private", "../private.h", "link.dtsi", "/dev/zero"):
        use = "\n&p { compatible = KEY; };" if name.endswith(".h") else ""
        board = save("b/b.dts", BOARD + line.format(name) + use)
        code, report = said(board, cwd=board.parent)
        assert "hunter2" not in report and "timed out" not in report and "1 GiB" not in report
        assert code != 0 or "include" not in line


@pytest.mark.parametrize("more, cause", named({
    "itself": ('#include "b.dts"', "includes itself"),
    "many includes": ('#include "empty.h"\n' * 2001, "limit of 2000 files"),
    "macros that grow": ("#define A0 " + "x" * 1000 + "\n" + "".join(
        f"#define A{n + 1} A{n} A{n}\n" for n in range(40)) + "A40", "more than 32 MiB"),
}))
def test_a_source_past_a_limit_does_not_pass_and_leaves_no_file(save, tmp_path, more, cause):
    board, _ = save("b.dts", BOARD + more), save("empty.h", "")
    code, report = said(board, env={"TMPDIR": str(tmp_path)}, cwd=tmp_path)
    assert code in (2, 3) and cause in report
    assert sorted(os.listdir(tmp_path)) == ["b.dts", "empty.h"]


@pytest.mark.parametrize("base", [BOARD, compiled(NODES)], ids=["source", "compiled"])
@pytest.mark.parametrize("write", [lambda text: OVERLAY + text,
                                   lambda text: compiled("/plugin/;" + text)],
                         ids=["source", "compiled"])
def test_overlays_apply_in_their_order(save, base, write):
    tree, fast = save("b", base), save("fast", write(TOO_FAST))
    slow = save("slow", write(TOO_FAST.replace("85", "71")))
    assert result(tree, "--overlay", slow, "--overlay", fast) == (1, [85000])
    assert result(tree, "--overlay", fast, "--overlay", slow) == (0, [71000])


@pytest.mark.parametrize("base, overlay, cause", named({
    "a lost target": (BOARD, OVERLAY + "&lost { a; };", "o.dtso: it cannot be applied to"),
    "a lost label": (BOARD, OVERLAY + "&lost { a; };", "no node with the label lost"),
    "a lost path": (BOARD, OVERLAY + "&{/lost} { a; };", "target is not in the tree"),
    "a lost include": (BOARD, OVERLAY + '#include "absent.dtsi"', "o.dtso:3: the include absent"),
    "an error": (BOARD, OVERLAY + "&t { a = ; };", "o.dtso:3: dtc says"),
    "a whole tree": (BOARD, BOARD, "o.dtso: it is no overlay"),
    "prose": (BOARD, "no tree", "o.dtso: it is neither"),
    "on a fragment": (NODES, OVERLAY + TOO_FAST, "needs a whole tree"),
    "on a modeline": (f'Modeline "a" {GOOD.modeline}', OVERLAY + TOO_FAST, "needs a device tree"),
}))
def test_an_overlay_that_cannot_be_applied_is_an_error(save, base, overlay, cause):
    code, report = said(save("b.dts", base), "--overlay", save("o.dtso", overlay))
    assert code == 2 and cause in report


@pytest.mark.parametrize("fragments", named({
    "a target that comes later": (
        "fragment@0 { target = <&own>; __overlay__ { clock-frequency = <85000000>; }; };"
        f'fragment@1 {{ target-path = "/"; __overlay__ {{ {node("own: panel-timing", GOOD.cells)}'
        "}; };"),
    "a label on a fragment": (
        "fragment@0 { target = <&t>; own: __overlay__ { a; }; };"
        "fragment@1 { target = <&t>; __overlay__ { clock-frequency = <85000000>; }; };"),
}))
def test_a_pis_overlay_is_applied_as_its_firmware_does(save, fragments):
    overlay = f'{OVERLAY}/ {{ {fragments} __overrides__ {{ a = <&own>, "a?"; }}; }};'
    code, clocks = result(save("b.dts", BOARD), "--overlay", save("o.dtso", overlay))
    assert code == 1 and 85000 in clocks


def test_an_overlay_alone_that_changes_its_own_timing_is_unknown(save):
    text = OVERLAY + f"&dsi {{ panel {{ {TIMING} }}; }};"
    assert result(save("o.dtso", text)) == (0, [72000])
    change = "/ { fragment@9 { target = <&t>; __overlay__ { clock-frequency = <85000000>; }; }; };"
    assert result(save("o.dtso", text + change))[0] == 3


def test_an_overlay_alone_names_the_panel_by_its_target(save):
    text = '&panel { compatible = "innolux,at070tn92"; };'
    for content in (OVERLAY + text, compiled("/plugin/;" + text)):
        (output,) = run_json("check", save("o", content))[1]["outputs"]
        assert [mode["basis"] for mode in output["modes"]] == ["kernel"]


IN_DSI = "&dsi {\npanel@0 {\nreset-gpios = <&gpio1 3 GPIO_ACTIVE_LOW>;\n...\n" + TIMING + "};\n};\n"
FRAGMENTS = {
    "alone": (IN_DSI, 0),
    "cut short": (IN_DSI[:-6], 0),
    "in a post": (f"It isn't lit:\n```\n{IN_DSI}```\nand the bus\n&i2c {{ reg = <1>; }};\nThanks",
                  0),
    "changed later": (IN_DSI + TOO_FAST, 1),
    "changed in a post": (f"I have\n{IN_DSI}and then\n{TOO_FAST}", 1),
    "the first of two attempts": (TIMING.replace("t: ", "").replace("<72", "<85") + TIMING, 1),
    "an unrelated condition": (IN_DSI + "#ifdef WIFI\n&sdio { max-speed = <1>; };\n#endif", 0),
    "an include guard": (f"#ifndef A\n#define A\n{IN_DSI}#endif", 0),
    "a link that leads out": (IN_DSI + "&b { };\n"
                              "/ { a { port { endpoint { remote-endpoint = <&b>; }; }; }; };", 0),
    "a node that is made anew": (IN_DSI + "/delete-node/&a;\n/ { a: b { }; };", 0),
    "a condition": (f"{IN_DSI}#ifdef FAST\n{TOO_FAST}#endif", 3),
    "a default": ("#ifndef HZ\n#define HZ 72000000\n#endif\n" + IN_DSI.replace("72000000", "HZ"),
                  3),
    "a macro for a statement": (IN_DSI + "&t { MORE; };", 3),
    "a macro for a name": (IN_DSI.replace("...", "compatible = NAME;"), 3),
    "another timing's part": (IN_DSI + "&lcd_timing { clock-frequency = <85000000>; };", 3),
    "a syntax error": (IN_DSI + "&a { b = <1> c; };", 3),
}


@pytest.mark.parametrize("text, code", named(FRAGMENTS))
def test_a_fragment_passes_only_if_nothing_unread_may_change_it(text, code):
    assert result("-", stdin=text.encode())[0] == code
    assert result("-", stdin=text.encode(),
                  env={"PANELCHECK_WITHOUT_READER": "tree_fragment"})[0] != 0


def test_a_patch_that_adds_a_source_gets_the_drivers_rules():
    lines = (OVERLAY + NODES.replace("panel-dpi", "innolux,at070tn92")).splitlines()
    text = f"Add a panel\n--- /dev/null\n+++ b/o.dtso\n@@ -0,0 +1,{len(lines)} @@\n+"
    (output,) = run_json("check", "-", stdin=(text + "\n+".join(lines)).encode())[1]["outputs"]
    assert [mode["basis"] for mode in output["modes"]] == ["kernel"]
    assert findings_of(output)["override-rejected"].startswith("-:8: ")
