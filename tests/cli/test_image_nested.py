"""`panelcheck image` on a system that lies inside other files."""

import os
import random
import struct
import zipfile

import pytest

from support.image import CMDLINE, PANEL, TOO_FAST, Checked, compiled, cpio_of, tool
from support.program import run
from support.storage import (MIB, disk, erofs, ext4, fat, iso, sparse, squashfs, swupdate, tar,
                             zipped)

SEED = int(os.environ.get("PANELCHECK_SEED", 1))


def packed(packer, content):
    return tool(packer, input=content)


def boot_partition(directory, root):
    return fat(directory({"/cmdline.txt": "ro", "/SYSTEM": squashfs(root)}), kib=256)


def hybrid_iso(directory, root):
    """The system is on the EFI partition, which lies behind the ISO file system."""
    efi = directory({"/efi": boot_partition(directory, root)}) / "efi"
    return iso(directory({"/EFI/a": ""}), "-append_partition", "2", "0xef", efi)


def fit(directory, content, kind="filesystem"):
    """As OpenWrt's: the root is a part, behind the tree."""
    location = directory({"/root": content, "/tree": compiled("/ { };"), "/source": """/dts-v1/; / {
        description = "a"; images {
            fdt { data = /incbin/("tree"); type = "flat_dt"; compression = "none"; };
            rootfs { data = /incbin/("root"); type = "filesystem"; compression = "none";
        }; }; };""".replace("filesystem", kind)})
    tool("mkimage", "-E", "-f", "source", "made", cwd=location)
    return (location / "made").read_bytes()


# For each: how it is made from a root directory, and the path at which a report puts that root.
SHIPPED = {
    "zipped disk": (lambda f, root: zipped(f({"/os.img": disk(f({}), "dos", ext4(root))})),
                    "/os.img"),
    "zip64": (lambda f, root: zipped(f({"/a/ü.bin": ext4(root)}), "-fz"), "/a/ü.bin"),
    "boot partition": (boot_partition, "/SYSTEM"),
    "disk": (lambda f, root: disk(f({}), "dos", boot_partition(f, root), ext4(f({"/a": ""}))),
             "/partition-1/SYSTEM"),
    "rauc": (lambda f, root: squashfs(f({"/manifest.raucm": "[update]", "/a.ext4": ext4(root)})),
             "/a.ext4"),
    "swupdate": (lambda f, root: swupdate(f({"/sw-description": "software = {}",
                                             "/a.ext4.gz": packed("gzip", ext4(root))})),
                 "/a.ext4.gz"),
    "mender": (lambda f, root: tar(f({"/version": "{}", "/data/0000.tar.gz": packed(
        "gzip", tar(f({"/a.ext4": ext4(root)})))})), "/data/0000.tar.gz/a.ext4"),
    "live iso": (lambda f, root: iso(f({
        "/boot/grub/grub.cfg": "linux /vmlinuz ro",
        "/LiveOS/squashfs.img": squashfs(f({"/LiveOS/rootfs.img": ext4(root)}))}), "-J"),
        "/LiveOS/squashfs.img/LiveOS/rootfs.img"),
    "hybrid iso": (hybrid_iso, "/partition-2/SYSTEM"),
    "erofs in an iso": (lambda f, root: iso(f({"/a/root.erofs": erofs(root, "-zlz4")})),
                        "/a/root.erofs"),
    "sparse disk": (lambda f, root: sparse(f({}), disk(f({}), "gpt", ext4(root))), ""),
    "sparse in a zip": (lambda f, root: zipped(f({"/system.img": sparse(f({}), ext4(root))})),
                        "/system.img"),
    "disk in a disk": (lambda f, root: disk(f({}), "gpt", disk(f({}), "dos", ext4(root))),
                       "/partition-1"),
    "fit": (lambda f, root: fit(f, squashfs(root)), "/image/rootfs"),
    "fit's ramdisk": (lambda f, root: fit(f, squashfs(root), "ramdisk"), "/image/rootfs"),
    "fit in a partition": (lambda f, root: disk(f({}), "gpt", fit(f, squashfs(root))),
                           "/partition-1/rootfs"),
    "tar beside a kernel": (lambda f, root: tar(f({"/Image": "k", "/os.tar.xz": packed(
        "xz", tar(root))})), "/os.tar.xz"),
}


def shipped(directory, fmt, command_line):
    return SHIPPED[fmt][0](directory, directory({CMDLINE: command_line, "/usr/lib/a": "a"}))


@pytest.mark.parametrize("fmt", SHIPPED)
def test_the_system_inside_is_judged_and_named_by_its_whole_path(directory, judge, fmt):
    judge(shipped(directory, fmt, TOO_FAST)).assert_fails_at(f"{SHIPPED[fmt][1]}{CMDLINE}:1")
    judge(shipped(directory, fmt, "ro")).assert_forces_nothing()


def test_a_file_with_holes_in_a_tar_and_a_file_in_a_directory(directory, judge):
    holder = directory({"/a": ext4(directory({CMDLINE: TOO_FAST}))})
    tool("fallocate", "--dig-holes", holder / "a")
    assert len(tar(holder)) < MIB
    for checked in (judge(tar(holder)), Checked(holder)):
        checked.assert_fails_at(f"/a{CMDLINE}:1")


def test_each_system_of_a_bundle_is_judged(directory, judge):
    slots = {f"/{name}": squashfs(directory({CMDLINE: line}))
             for name, line in [("a", "ro"), ("b", TOO_FAST), ("c", "ro")]}
    judge(tar(directory(slots))).assert_fails_at(f"/b{CMDLINE}:1")


def test_the_boot_files_outside_go_with_the_system_inside(directory, judge):
    files = {"/cmdline.txt": "drm.edid_firmware=eDP-1:p.bin",
             "/SYSTEM": squashfs(directory({"/etc/a": ""}))}
    [message] = judge(fat(directory(files))).messages("edid-firmware-missing", "fail")
    assert message.startswith("/cmdline.txt:1: ")


def test_the_partitions_of_a_nested_disk_are_joined(directory, judge):
    root = ext4(directory({"/etc/fstab": "/dev/mmcblk0p1 /boot/firmware vfat rw"}))
    image = disk(directory({}), "dos", fat(directory({"/cmdline.txt": TOO_FAST})), root)
    judge(zipped(directory({"/os.img": image}))).assert_fails_at(
        "/os.img/boot/firmware/cmdline.txt:1")


@pytest.mark.parametrize("path", ["/opt/tests/root.squashfs", "/var/backups/root.squashfs",
                                  "/boot/root.squashfs.bak", "/boot/examples/root.squashfs"])
def test_a_backup_or_a_fixture_in_a_root_is_no_part_of_the_product(directory, judge, path):
    files = {"/etc/a": "", path: squashfs(directory({CMDLINE: TOO_FAST}))}
    judge(ext4(directory(files))).assert_forces_nothing()


@pytest.mark.parametrize("make", [tar, iso, fat, zipped])
@pytest.mark.parametrize("path", ["/boot/saved", "/saved"])
def test_an_archive_among_a_roots_boot_files_is_opened(directory, judge, make, path):
    def beside_a_root(line):
        files = {"/etc/a": "", "/bin/sh": "", path: make(directory({CMDLINE: line}))}
        return judge(squashfs(directory(files)))
    beside_a_root(TOO_FAST).assert_unknown_at(f"{path}{CMDLINE}:1")
    beside_a_root("ro").assert_forces_nothing()


@pytest.mark.parametrize("path", ["/boot/rescue.squashfs", "/old"])
def test_a_file_system_beside_a_root_cannot_fail_it(directory, save, path):
    def beside_a_root(content):
        return directory({"/etc/a": "", path: content})
    good, bad = (squashfs(directory({CMDLINE: line})) for line in ("ro", TOO_FAST))
    Checked(beside_a_root(good)).assert_forces_nothing()
    Checked(beside_a_root(bad)).assert_unknown_at(f"{path}{CMDLINE}:1")
    Checked(beside_a_root(bad[:200])).assert_unknown_at(path)
    waivers = save("w.toml", f'schema = 1\n[[waiver]]\nfile = "{path}/"\nreason = "not started"')
    assert Checked(beside_a_root(bad), "--panel", PANEL, "--waivers", waivers).code == 0


def test_a_damaged_file_is_named_and_the_others_are_still_judged(directory, save):
    bad = ext4(directory({CMDLINE: TOO_FAST}))
    inner = tar(directory({"/a.ext4": bad[:MIB], "/b.ext4": bad}))
    done = run("image", save("image", zipped(directory({"/in.tar": inner}))), "--panel", PANEL)
    assert "image:/in.tar/a.ext4: the ext4 file system is cut short" in done.stderr
    assert f"/in.tar/b.ext4{CMDLINE}:1" in done.stdout and "FAIL" in done.stdout


def test_an_encrypted_zip_is_called_so(directory, save):
    image = save("image", zipped(directory({"/etc/a": "a"}), "--password", "secret"))
    done = run("image", image, "--panel", PANEL)
    assert done.returncode == 2 and "encrypted" in done.stderr


def cut_lengths(content, count):
    """Zeros at the end are padding, and nothing is lost with them."""
    end = len(content.rstrip(b"\0"))
    return [0, end - 1, *random.Random(SEED).sample(range(end), count)]


@pytest.mark.parametrize("fmt", SHIPPED)
def test_no_cut_of_the_outer_file_passes(directory, status_of, fmt):
    image = shipped(directory, fmt, "ro")
    for length in cut_lengths(image, 10):
        assert status_of(image[:length]) in (2, 3), length


INNER = {"root.ext4": ext4, "root.squashfs": squashfs, "root.erofs": erofs, "root.iso": iso,
         "root.zip": zipped, "root.tar": tar, "root.cpio": cpio_of,
         "root.simg": lambda root: sparse(root, ext4(root)),
         "root.wic.gz": lambda root: packed("gzip", disk(root.parent, "gpt", ext4(root)))}


@pytest.mark.parametrize("name", INNER)
def test_no_cut_of_an_inner_file_passes_beside_a_sound_system(directory, judge, status_of, name):
    image = INNER[name](directory({CMDLINE: "ro"}))
    holder = directory({"/sound": squashfs(directory({"/etc/a": ""})), name: image})
    judge(tar(holder)).assert_forces_nothing()
    for length in cut_lengths(image, 10):
        (holder / name).write_bytes(image[:length])
        assert status_of(tar(holder)) in (2, 3), length


@pytest.mark.parametrize("fmt", SHIPPED)
def test_no_lost_sector_hides_a_setting(directory, status_of, fmt):
    image = shipped(directory, fmt, TOO_FAST)
    starts = [at for at in range(0, len(image), 512) if any(image[at:at + 512])]
    for at in random.Random(SEED).sample(starts, min(len(starts), 15)):
        assert status_of((image[:at] + bytes(512) + image[at + 512:])[:len(image)]) != 0, at


@pytest.mark.parametrize("fmt", ["zipped disk", "zip64", "swupdate", "mender", "sparse in a zip"])
def test_no_changed_bit_hides_a_setting_where_there_are_checksums(directory, status_of, fmt):
    image = shipped(directory, fmt, TOO_FAST)
    rng = random.Random(SEED)
    for at in rng.sample([at for at, byte in enumerate(image) if byte], 15):
        changed = image[:at] + bytes([image[at] ^ 1 << rng.randrange(8)]) + image[at + 1:]
        assert status_of(changed) != 0, at


def test_what_should_hold_a_system_and_is_noise_does_not_pass(directory, judge):
    noise, sound = random.Random(1).randbytes(4096), squashfs(directory({"/etc/a": ""}))
    for name in ("/rootfs.ext4.gz.enc", "/sdcard.img"):
        judge(tar(directory({"/rescue": sound, name: noise}))).assert_unknown_at(name)
    judge(fit(directory, noise)).assert_unknown_at("/image/rootfs")


def refusal(save, content):
    done = run("image", save("image", content), "--panel", PANEL)
    assert done.returncode == 2
    return done.stderr


def test_files_may_be_nested_five_deep(directory, judge, save):
    image = tar(directory({CMDLINE: TOO_FAST}))
    for _ in range(5):
        image = zipped(directory({"/a": image}))
    judge(image).assert_fails_at(f"/a/a/a/a/a{CMDLINE}:1")
    assert "nested more than 5 deep" in refusal(save, zipped(directory({"/a": image})))


def test_files_that_multiply_are_refused(directory, save):
    image = tar(directory({"/a": ""}))
    for _ in range(3):
        image = zipped(directory({f"/{number}": image for number in range(10)}))
    assert "more than 256 disks, file systems and archives" in refusal(save, image)


def test_the_limit_on_growth_is_for_all_levels_together(directory, judge, save):
    inner = packed("zstd", tar(directory({"/etc/hostname": "", "/srv/a": b"a" * 100 * MIB})))
    judge(tar(directory({"/a": inner}))).assert_forces_nothing()
    assert "200 times its size" in refusal(save, tar(directory({name: inner for name in "abc"})))


def test_a_zip_entry_is_refused_by_the_size_that_it_states(tmp_path, save):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a", "a")
    image = bytearray((tmp_path / "a.zip").read_bytes())
    for at in (22, image.index(b"PK\1\2") + 24):
        struct.pack_into("<I", image, at, 3 << 30)
    assert "40,000 times its size" in refusal(save, bytes(image))


@pytest.mark.parametrize("blocks, cause", [(1 << 31, "128 GiB"), (1 << 24, "40,000 times"),
                                           (1 << 17, "200 times")])
def test_a_sparse_image_cannot_fill_the_disk(save, blocks, cause):
    header = struct.pack("<I4H4I", 0xed26ff3a, 1, 0, 28, 12, 4096, blocks, 1, 0)
    assert cause in refusal(save, header + struct.pack("<2H3I", 0xcac2, 0, blocks, 16, 1))


def test_a_sparse_image_of_countless_empty_chunks_is_refused(save):
    count = 1 << 20
    header = struct.pack("<I4H4I", 0xed26ff3a, 1, 0, 28, 12, 4096, 0, count, 0)
    chunks = struct.pack("<2H2I", 0xcac3, 0, 0, 12) * count
    assert "200 times" in refusal(save, packed("zstd", header + chunks))


@pytest.mark.parametrize("name, packer", [("a.tar", "cat"), ("a.tar.gz", "gzip"),
                                          ("initrd.img", "gzip")])
def test_an_archive_that_ends_in_a_vast_hole_is_refused(directory, save, name, packer):
    holder = directory({"/Image": "k", name: packed(packer, tar(directory({"/etc/a": ""})))})
    os.truncate(holder / name, 100 << 30)
    assert "40,000 times" in refusal(save, tar(holder))
