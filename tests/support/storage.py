"""Makes the files in which systems ship, with the real tools. Each function gives the bytes."""

import gzip
import struct
import zlib

from support.image import tool

MIB = 1 << 20


def ext4(directory, *options):
    tool("mke2fs", "-q", "-t", "ext4", "-d", directory, *options, f"{directory}.img", "4M")
    return directory.with_suffix(".img").read_bytes()


def squashfs(directory):
    tool("mksquashfs", directory, f"{directory}.img", "-quiet", "-no-progress", "-processors", "1")
    return directory.with_suffix(".img").read_bytes()


def fat(directory, *options, kib=2048):
    tool("mkfs.vfat", "-C", *options, f"{directory}.img", kib)
    tool("env", "LC_ALL=C.UTF-8", "mcopy", "-s", "-i", f"{directory}.img", *directory.iterdir(),
         "::")
    return directory.with_suffix(".img").read_bytes()


def tar(directory):
    return tool("tar", "--sparse", "--format=pax", "-C", directory, "-c", ".")


def erofs(directory, *options):
    tool("mkfs.erofs", "--quiet", *options, f"{directory}.img", directory)
    return directory.with_suffix(".img").read_bytes()


def iso(directory, *options):
    return tool("xorriso", "-report_about", "SORRY", "-as", "mkisofs", "-R", "-no-pad", *options,
                directory)


def zipped(directory, *options):
    tool("env", "LC_ALL=C.UTF-8", "zip", "-qry", *options, f"{directory}.zip", ".", cwd=directory)
    return directory.with_suffix(".zip").read_bytes()


def swupdate(directory):
    return tool("sh", "-c", "ls -r | cpio --quiet -o -H crc", cwd=directory)


def sparse(path, content):
    """`path` lends its name to the files on the way."""
    path.with_suffix(".raw").write_bytes(content)
    tool("img2simg", path.with_suffix(".raw"), path.with_suffix(".simg"))
    return path.with_suffix(".simg").read_bytes()


def disk(directory, table, *partitions, sector_bytes=512):
    """Its partitions start on whole MiB, the first at 1 MiB."""
    image, keys = bytes(MIB), "g\n" if table == "gpt" else "o\n"
    for content in partitions:
        content += bytes(-len(content) % MIB)
        first, last = len(image) // sector_bytes, (len(image) + len(content)) // sector_bytes - 1
        keys += "n\n" + ("" if table == "gpt" else "p\n") + f"\n{first}\n{last}\n"
        image += content
    path = directory / "disk"
    path.write_bytes(image + bytes(MIB if table == "gpt" else 0))
    tool("fdisk", "--wipe=never", "--wipe-partitions=never", "-b", sector_bytes, path,
         input=f"{keys}w\n".encode())
    return path.read_bytes()


def uimage(directory, kind, *parts):
    """U-Boot's legacy image of this type."""
    directory.mkdir(exist_ok=True)
    for number, content in enumerate(parts):
        (directory / str(number)).write_bytes(content)
    tool("mkimage", "-A", "arm", "-T", kind, "-C", "none", "-d",
         ":".join(map(str, range(len(parts)))), "made", cwd=directory)
    return (directory / "made").read_bytes()


def android_boot(directory, version, cmdline="", is_vendors=False, bootconfig=b"", **parts):
    """A boot.img or a vendor_boot.img. `parts` are the bytes for mkbootimg's options. Debian 12's
    stops at version 3, so the fields that version 4 adds are filled in here."""
    directory.mkdir(exist_ok=True)
    words = ["--vendor_boot" if is_vendors else "--output", directory / "made",
             "--vendor_cmdline" if is_vendors else "--cmdline", cmdline]
    for name, content in parts.items():
        (directory / name).write_bytes(content)
        words += ["--vendor_ramdisk" if is_vendors and name == "ramdisk" else f"--{name}",
                  directory / name]
    tool("mkbootimg", "--header_version", min(version, 3), "--pagesize", 2048, *words)
    image = bytearray((directory / "made").read_bytes())
    if version == 4:
        struct.pack_into("<I", image, 8 if is_vendors else 40, version)
    if version == 4 and is_vendors:
        struct.pack_into("<4I", image, 2112, 108, 1, 108, len(bootconfig))
        image += struct.pack("<3I", len(parts["ramdisk"]), 0, 1).ljust(2048, b"\0") + bootconfig
    return bytes(image)


def dt_table(*trees, compression="none"):
    """Android's dtbo.img or dtb.img, by AOSP's dt_table.h."""
    flags, pack = {"none": (0, bytes), "zlib": (1, zlib.compress),
                   "gzip": (2, gzip.compress)}[compression]
    entries, data, start = b"", b"", 32 * (1 + len(trees))
    for tree in map(pack, trees):
        entries += struct.pack(">8I", len(tree), start + len(data), 0, 0, flags, 0, 0, 0)
        data += tree
    return struct.pack(">8I", 0xd7b7ab1e, start + len(data), 32, 32, len(trees), 32, 2048,
                       int(flags > 0)) + entries + data
