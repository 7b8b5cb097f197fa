"""What a file holds decides its fate, whatever it is called and whatever stands before that."""

import base64
import bz2
import gzip
import lzma
import random

import pytest

from support.case_names import named
from support.image import CMDLINE, TOO_FAST, Checked, build, compiled, cpio_of, tool
from support.storage import MIB, disk, ext4, fat, squashfs, tar, zipped

NOISE = random.Random(1).randbytes(MIB + 4096)
# The code of a program that unpacks things has their magic numbers.
MAGICS = (b"\x1f\x8b\x08 \xfd7zXZ\0 \x28\xb5\x2f\xfd\xff\xff \x02\x21\x4c\x18 BZh9 070701\0"
          b"TRAILER!!!\0 ustar\0 PK\3\4 PK\5\6 hsqs")
PROGRAM = b"\x7fELF" + NOISE[:5000] + MAGICS + NOISE[5000:9000]
SCRIPT = b'#!/bin/sh\ntail -n +4 "$0" | unpack\nexit\n'
KERNEL = NOISE[:56] + b"ARM\x64" + NOISE[60:] + MAGICS
BOOT = {"/cmdline.txt": "ro"}


@pytest.fixture
def directory(tmp_path):
    """Makes a new directory, which is no system, of {path: content}."""
    return lambda files: build(tmp_path / f"f{len(list(tmp_path.iterdir()))}", files, False)


@pytest.fixture
def root(directory):
    return directory({CMDLINE: TOO_FAST, "/bin/sh": NOISE[:999]})


@pytest.fixture
def sound(directory):
    return squashfs(directory({"/etc/a": "", "/bin/sh": ""}))


@pytest.mark.parametrize("name", ["overlays/data.dtbo", "data.dtb", "my-initrd", "ramdisk.gz",
                                  "update.pkg", "os.deb", "os.apk", "os.pak", "notes.docx"])
@pytest.mark.parametrize("make", [tar, ext4], ids=["tar", "ext4"])
def test_no_name_hides_a_root(directory, judge, root, sound, name, make):
    boot = fat(directory({**BOOT, name: gzip.compress(make(root))}))
    judge(boot).assert_fails_at(f"/{name}{CMDLINE}:1")
    beside = judge(disk(directory({}), "dos", boot, sound))
    beside.assert_unknown_at(f"/partition-1/{name}{CMDLINE}:1")


@pytest.mark.parametrize("name", ["a.dtbo", "ramdisk", "os.deb"])
def test_nor_a_large_file_of_no_known_kind(directory, name):
    Checked(directory({**BOOT, name: NOISE})).assert_unknown_at("/" + name)


@pytest.mark.parametrize("name, pack", [("/a.dtbo", bytes), ("/options", gzip.compress)])
def test_nor_a_text(directory, name, pack):
    assert Checked(directory({**BOOT, name: pack(f"bootargs={TOO_FAST}\n".encode())})).code != 0


def test_a_package_is_set_aside_by_its_content(directory, sound):
    content = directory({"/.PKGINFO": "", CMDLINE: TOO_FAST})
    packages = {"/a": b"!<arch>\n" + gzip.compress(tar(content)), "/b.jar": zipped(content),
                "/c": gzip.compress(tool("tar", "-C", content, "-c", ".PKGINFO", "etc"))}
    checked = Checked(directory({**packages, "/os": sound}))
    checked.assert_forces_nothing()
    assert len(checked.messages("set-aside")) == len(packages)


@pytest.mark.parametrize("start", named({"a program": PROGRAM, "a script": SCRIPT,
                                         "a large program": PROGRAM + NOISE}))
@pytest.mark.parametrize("pack", named({
    "tar": tar, "cpio": cpio_of, "zip": zipped,
    "gzip": lambda root: gzip.compress(tar(root)),
    "xz": lambda root: lzma.compress(tar(root)),
    "lzma": lambda root: lzma.compress(tar(root), lzma.FORMAT_ALONE),
    "bzip2": lambda root: bz2.compress(tar(root)),
    "zstd": lambda root: tool("zstd", input=cpio_of(root)),
    "a packed file system": lambda root: gzip.compress(ext4(root)),
}))
def test_an_archive_in_an_installer_is_unknown(directory, root, sound, start, pack):
    Checked(directory({"/os": sound, "/setup": start + pack(root)})).assert_unknown_at("/setup")


def test_so_is_one_in_base64_or_behind_a_tree(directory, root):
    packed = gzip.compress(tar(root))
    for name, content in (("/setup", SCRIPT + base64.encodebytes(packed)),
                          ("/a.dtbo", compiled("/ { };") + packed)):
        Checked(directory({**BOOT, name: content})).assert_unknown_at(name)


def test_other_data_in_a_program_raises_no_doubt(directory, root):
    files = {"/a": PROGRAM + gzip.compress(b"CONFIG_A=y\n" * 9999) + NOISE, "/b": SCRIPT,
             "/c": PROGRAM + lzma.compress(PROGRAM)}
    Checked(directory({**BOOT, **files})).assert_forces_nothing()
    installer = PROGRAM + gzip.compress(tar(root))
    Checked(directory({"/etc/a": "", "/bin/sh": "", "/setup": installer})).assert_forces_nothing()


@pytest.mark.parametrize("wrap", named({
    "plain": bytes, "packed": gzip.compress,
    "lz4 with no end": lambda kernel: (bytes(514) + b"HdrS").ljust(999, b"\1")
    + tool("lz4", "-l", input=kernel) + NOISE[:999],
    "unpacks itself": lambda kernel: (bytes(36) + b"\x18\x28\x6f\x01").ljust(999, b"\1")
    + lzma.compress(kernel, preset=0) + bytes(9)}))
@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "packed"])
def test_a_kernels_own_initramfs_counts_where_it_may_be_the_system(directory, root, sound, wrap,
                                                                   pack):
    default = pack(cpio_of(directory({"/root": ""})))
    Checked(directory({**BOOT, "/k": wrap(KERNEL + default)})).assert_forces_nothing()
    files = {**BOOT, "/k": wrap(KERNEL + pack(cpio_of(root)))}
    Checked(directory(files)).assert_unknown_at("/k")
    Checked(directory({**files, "/os": sound})).assert_forces_nothing()
