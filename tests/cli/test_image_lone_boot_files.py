"""Boot files that lie where no boot loader's settings do, beside a sound root."""

import pytest

from support.case_names import named
from support.image import tool
from support.storage import MIB, android_boot, disk, ext4, squashfs

ROOT = {"/etc/os-release": "ID=demo", "/usr/bin/sh": ""}
PANEL_NODE = """panel { compatible = "panel-dpi"; panel-timing { clock-frequency = <85000000>;
    hactive = <1366>; hfront-porch = <40>; hsync-len = <32>; hback-porch = <18>; vactive = <768>;
    vfront-porch = <3>; vsync-len = <6>; vback-porch = <47>; }; };"""


def tree(nodes):
    return tool("dtc", "-q", "-O", "dtb", input=f"/dts-v1/; / {{ {nodes} }};".encode())


def fit(directory, nodes):
    parts = directory({"/k": "k", "/t": tree(nodes)})
    tool("mkimage", *"-f auto -A arm -T kernel -C none -d k -b t made".split(), cwd=parts)
    return (parts / "made").read_bytes()


@pytest.mark.parametrize("partition", named({
    "a raw FIT": fit,
    "a raw tree": lambda directory, nodes: tree(nodes),
    "a FIT in a file system": lambda directory, nodes: ext4(directory({
        "/a.bin": fit(directory, nodes)})),
}))
def test_a_tree_with_a_panel_does_not_pass_unread(judge, directory, partition):
    image = disk(directory({}), "gpt", squashfs(directory(ROOT)), partition(directory, PANEL_NODE))
    assert judge(image).code in (1, 3)


def test_a_root_behind_an_android_boot_image_does_not_pass_unread(judge, directory):
    boot = android_boot(directory({}), 2, kernel=b"k", dtb=tree(PANEL_NODE.replace("85", "72")))
    for content, code in (boot, 0), (boot.ljust(MIB, b"\0") + squashfs(directory(ROOT)), 3):
        assert judge(tool("tar", "-C", directory({"/boot.img": content}), "-c", ".")).code == code
