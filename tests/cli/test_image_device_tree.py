"""panel-timing nodes in device trees, which the real dtc compiles."""

import subprocess

import pytest

from support.image import PANEL, build, check
from support.program import run

TREE = "/boot/dtbs/vendor/board.dtb"


def timing(clock="85000000", hactive=1366):
    return f"""panel-timing {{
        clock-frequency = <{clock}>; hactive = <{hactive}>; vactive = <768>;
        hfront-porch = <10 40 90>; hsync-len = <32>; hback-porch = <88>; hsync-active = <0>;
        vfront-porch = <3>; vsync-len = <6>; vback-porch = <23>; vsync-active = <1>;
    }};"""


def compiled(source):
    return subprocess.check_output(["dtc", "-q", "-O", "dtb"], input=f"/dts-v1/; {source}".encode())


def tree(node=timing(), board="a,board", panel="panel-lvds", bus="", own=""):
    return compiled(f'/ {{ compatible = "{board}"; off {{ status = "disabled"; a {{ }}; }};'
                    f'bus {{ {bus} panel@0 {{ compatible = "{panel}"; {own} {node} }}; }}; }};')


def test_typical_cells_make_the_timing(tmp_path):
    checked = check(tmp_path, {TREE: tree(timing("1 73300000 99000000"), own='status = "okay";')})
    assert (checked.code, checked.origins) == (0, [TREE])
    assert checked.given[0]["modeline"] == "73.30 1366 1406 1438 1526 768 771 777 800 -hsync +vsync"
    assert "/bus/panel@0/panel-timing" in checked.given[0]["detail"]


@pytest.mark.parametrize("path", [TREE, "/usr/lib/linux-image-6.1.0-9-arm64/a/board.dtb"])
@pytest.mark.parametrize("node", [timing(), timing("73300000", hactive=1280)], ids=["fast", "size"])
def test_a_timing_out_of_spec_fails(tmp_path, path, node):
    check(tmp_path, {path: tree(node)}).assert_fails_at(path)


@pytest.mark.parametrize("where", ["bus", "own"])
def test_a_disabled_node_does_not_count(tmp_path, where):
    check(tmp_path, {TREE: tree(**{where: 'status = "disabled";'})}).assert_forces_nothing()


@pytest.mark.parametrize("entry", [
    {"/boot/extlinux/extlinux.conf": "label a\nfdt /dtbs/vendor/board.dtb\nappend ro"},
    {"/boot/extlinux/extlinux.conf": "label a\nfdt ../dtbs/vendor/board.dtb"},
    {"/boot/loader/entries/a.conf": "devicetree /dtbs/vendor/board.dtb"},
    {"/boot/grub/grub.cfg": f"linux /vmlinuz\ndevicetree ($root){TREE}"},
])
def test_only_the_tree_that_a_boot_entry_names_counts(tmp_path, entry):
    checked = check(tmp_path, {**entry, TREE: tree(timing("73300000")), "/boot/old.dtb": tree()})
    assert (checked.code, len(checked.given)) == (0, 1)


def test_an_overlay_counts_where_it_is_named(tmp_path):
    overlay = compiled(f"/plugin/; &panel {{ {timing()} }};")
    files = {TREE: tree(timing("73300000")), "/boot/fast.dtbo": overlay}
    assert check(tmp_path, files).code == 0
    menu = {"/boot/extlinux/extlinux.conf": f"label a\nfdtoverlays /fast.dtbo\nfdt {TREE}"}
    check(tmp_path, menu).assert_fails_at("/boot/fast.dtbo")


def test_among_many_boards_other_panels_are_left_out(tmp_path):
    checked = check(tmp_path, {
        "/boot/other-size.dtb": tree(timing(hactive=1024), "a,one"),
        "/boot/other-model.dtb": tree(board="a,two", panel="innolux,n156bge-l21"),
        "/boot/our-size.dtb": tree(board="a,three"),
        "/boot/our-model.dtb": tree(timing(hactive=1024), "a,four", "auo,b156xtt01"),
    })
    checked.assert_fails_at("/boot/our-size.dtb", "/boot/our-model.dtb")
    assert "4 boards" in checked.messages("setting-not-judged")[0]


@pytest.mark.parametrize("node, cause", [
    (timing("1 2"), "clock-frequency must have one cell or three"),
    (timing(hactive=0xFFFFFFFF), "hactive is out of range"),
    ("panel-timing { };", "hactive is missing"),
], ids=["two cells", "huge", "empty"])
def test_a_node_that_gives_no_timing_warns(tmp_path, node, cause):
    assert cause in check(tmp_path, {TREE: tree(node)}).messages("setting-invalid", "warn")[0]


def with_looping_property(blob):
    """The first property's length leads back to that property."""
    length_at = int.from_bytes(blob[8:12], "big") + 12
    return blob[:length_at] + (-12).to_bytes(4, "big", signed=True) + blob[length_at + 4:]


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-40], lambda b: b[4:],
                                    with_looping_property])
def test_a_damaged_tree_is_an_error(tmp_path, damage):
    done = run("image", build(tmp_path, {TREE: damage(tree())}), "--panel", PANEL)
    assert done.returncode == 2
    assert f"{TREE}: not a usable device tree" in done.stderr
