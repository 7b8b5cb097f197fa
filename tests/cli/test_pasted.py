"""An EDID gives the same report in whatever format it is pasted."""

import base64
import os
import subprocess
import textwrap

import pytest

from support import edid
from support.case_names import named
from support.program import run, run_json

# Text that looks like hex in a dump's last column, and blocks with rows that repeat.
LONG = edid.build(
    "AUO11EC", [edid.HD_OWN], ["12 34 ab /* d", "B156XTT01.1"],
    extensions=[bytes([2, 3, 4, 0]) + edid.detailed_timing(edid.HD_48_HZ),
                bytes([0x70, 0x12, 121]).ljust(126, b"\0") + bytes([-(0x12 + 121) % 256])],
)
DAMAGED = LONG[:127] + bytes([LONG[127] ^ 1]) + LONG[128:]


def tool(*command):
    return lambda data: subprocess.run(
        command, input=data, capture_output=True, check=True
    ).stdout.decode()


def rows(data, width, template, separator=" ", byte="{:02x}"):
    return "".join(
        template.format(data=separator.join(map(byte.format, data[at:at + width])), at=at,
                        block=at // 128, n=at // width) + "\n"
        for at in range(0, len(data), width)
    )


def registry(data):
    text = '"EDID"=hex:' + data[:22].hex(",") + ",\\\n" + rows(data[22:], 25, "  {data},\\", ",")
    return ("Windows Registry Editor Version 5.00\n\n[HKEY_LOCAL_MACHINE\\SYSTEM\\Enum\\DISPLAY\\"
            "AUO11EC\\4&1f2e&0&UID67568640\\Device Parameters]\n"
            + text[:-3] + '\n"BAD"=dword:00000001\n')


def quoted(fmt):
    return lambda data: (
        "On 12 Dec, 10:15, a user wrote:\n"
        + textwrap.indent("My dead 60 Hz panel:\n\n" + fmt(data), "> > ", lambda _: True)
        + "\nBe a bad cable? Add 10 or 20 ms.\n")


FORMATS = {
    "hex": bytes.hex,
    "upper": lambda data: data.hex(" ").upper(),
    "colons": lambda data: data.hex(":"),
    "odd wrap": lambda data: "\n".join(textwrap.wrap(data.hex(), 75)),
    "one a line": lambda data: data.hex("\n"),
    "unpadded": lambda data: rows(data, 16, "{data}", byte="{:x}"),
    "hexdump": tool("hexdump"),
    "hexdump -C": tool("hexdump", "-C"),
    "hexdump -x": tool("hexdump", "-x"),
    "xxd": tool("xxd"),
    "xxd -p": tool("xxd", "-p"),
    "xxd -i": tool("xxd", "-i"),
    "xxd -e": tool("xxd", "-e"),
    "xxd -a -g1": tool("xxd", "-a", "-g1"),
    "xxd -c12": tool("xxd", "-c12"),
    "od": tool("od"),
    "od -x": tool("od", "-x"),
    "od -b": tool("od", "-b"),
    "od -tu1": tool("od", "-Ad", "-tu1"),
    "od -tx1z": tool("od", "-Ax", "-tx1z"),
    "od -tx4": tool("od", "-tx4"),
    "od -An": tool("od", "-An", "-tx1"),
    "edid-decode": tool("edid-decode"),
    "edid-decode -X": tool("edid-decode", "-X"),
    "i2cdump": lambda data: "     0  1  2  3\n" + rows(data, 16, "{at:02x}: {data}    ..?."),
    "C array": lambda data: "static const u8 edid[384] = {\n" + rows(
        data, 8, "\t/* 0x{at:02x} */ {data}, // row {n}", ", ", "0x{:02X}") + "};\n",
    "decimal array": lambda data: str(list(data)),
    "C string": lambda data: rows(data, 12, '"{data}"', "", "\\x{:02x}"),
    "base64": tool("base64"),
    "base64 in JSON": lambda data: '{"data": "%s"}' % base64.b64encode(data).decode(),
    "registry": registry,
    "kernel log": lambda data: rows(
        data, 16, "Dec 21 10:11:12 box kernel: \t[{block:02x}] BAD  {data}\n"
        "Dec 21 10:11:12 box kernel: usb 1-1: new device 02, 8 ports"),
    "dmesg": lambda data: rows(data, 16, "[    2.3456{n:02}] \t[{block:02x}] GOOD {data}"),
    "quoted hexdump": quoted(tool("hexdump")),
    "quoted hexdump -C": quoted(tool("hexdump", "-C")),
    "quoted xxd -p": quoted(tool("xxd", "-p")),
    "quoted base64": quoted(tool("base64")),
    "no-break spaces": lambda data: rows(data, 16, "{data}", "\u00a0"),
}


def report_of(content):
    return run_json("check", "-", stdin=content)


@pytest.mark.parametrize("data", [edid.HD_EDID, LONG, DAMAGED], ids=["short", "long", "damaged"])
@pytest.mark.parametrize("fmt", FORMATS)
def test_text_format(fmt, data):
    expected = report_of(data)
    assert expected[1]["outputs"][0]["panel"] == "B156XTT01.1"
    assert report_of(FORMATS[fmt](data).encode()) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"], ids=["CRLF", "CR"])
def test_encoding(encoding, line_end):
    text = (registry(LONG) + "größer\n").replace("\n", line_end)
    assert report_of(text.encode(encoding)) == report_of(LONG)


@pytest.mark.parametrize(
    "dump", [LONG + b"\xff" * 640, LONG + bytes(77), LONG * 4, b"\xff" * 16 + LONG],
    ids=["ones", "zeros", "wrapped", "leading"],
)
def test_eeprom_dump(dump):
    assert report_of(dump) == report_of(LONG)
    assert report_of(FORMATS["hexdump -C"](dump).encode()) == report_of(LONG)


def test_a_missing_block_is_not_made_up_from_what_follows():
    text = LONG[:128].hex(" ") + "\n" + "we had 10 or 20 of be ad fe ed 12 34\n" * 20
    assert report_of(text.encode()) == report_of(LONG[:128])


def test_each_edid_of_a_log_is_named_by_its_line():
    _, report = report_of(f"{edid.HD_EDID.hex()}\nand\n{edid.FHD_EDID.hex()}\n".encode())
    assert [(o["name"], o["panel"]) for o in report["outputs"]] == [
        ("-:1", "B156XTT01.1"), ("-:3", "B156HTN03.0")]


@pytest.mark.parametrize("content, cause", named({
    "empty": (b"", "bad: no EDID: the input is empty"),
    "prose": (b"just 12 words", "bad: no EDID found"),
    "binary": (b"\xff" * 256, "bad: no EDID found"),
    "a cut EDID": (LONG[:100], "bad: the EDID is cut short"),
    "a cut dump":
        (b"\n\n" + LONG[:100].hex(" ").encode() + b"\nso 10 be 20\n" * 30, "bad:3: an EDID starts"),
    "cut JSON": (b'{\n"panelcheck_capture": 1,\n', "bad:3: the capture is not valid JSON"),
    "a later capture": (b'{"panelcheck_capture": 2}', "bad: this version of panelcheck reads only"),
    "a wrong type":
        (b'{"panelcheck_capture": 1, "outputs": [{"activity": 1}]}', 'bad: outputs[0]: "activity"'),
    "deep JSON":
        (b'{"panelcheck_capture": ' + b"[" * 100000, "bad: the capture is nested too deeply"),
    "too many EDIDs": (b"00ffffffffffff00 " * 2000, "more than 1000 EDIDs"),
}))
def test_bad_input_is_named_and_the_rest_is_judged(content, cause, save, hd_file):
    done = run("check", save("bad", content), hd_file)
    assert done.returncode == 2
    assert cause in done.stderr
    assert "1 checked: 1 pass" in done.stdout


def test_the_size_limit_is_16_mib(save):
    path = save("big", LONG)
    os.truncate(path, 16 << 20)
    assert run("check", path).returncode == 0
    for size in ((16 << 20) + 1, 1 << 36):
        os.truncate(path, size)
        assert f"{path}: too large: the limit is 16 MiB" in run("check", path).stderr
    assert "too large" in run("check", "/dev/zero").stderr


def test_a_directory_is_walked_in_order_past_pipes_and_loops(save, tmp_path):
    save("set/b/one.txt", edid.HD_EDID.hex())
    save("set/a.bin", edid.FHD_EDID)
    save("set/.hidden", "no EDID")
    os.mkfifo(tmp_path / "set/pipe")
    (tmp_path / "set/loop").symlink_to(".")
    code, report = run_json("check", "set", cwd=tmp_path)
    assert (code, [o["name"] for o in report["outputs"]]) == (0, ["set/a.bin", "set/b/one.txt"])
