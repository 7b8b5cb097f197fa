"""Allwinner's script.bin, which holds the LCD's timing for its older kernels."""

import struct

import pytest

from support.image import check


def script_bin(sections):
    """Of {section: {key: number}}, as sunxi-tools lay it out."""
    keys_at = 16 + 40 * len(sections)
    values_at = keys_at + 40 * sum(map(len, sections.values()))
    table, keys, values = b"", b"", b""
    for name, section in sections.items():
        table += struct.pack("<32s2I", name.encode(), len(section), (keys_at + len(keys)) // 4)
        for key, value in section.items():
            keys += struct.pack("<32sI2H", key.encode(), (values_at + len(values)) // 4, 1, 1)
            values += struct.pack("<I", value)
    return struct.pack("<4I", len(sections), 0, 1, 2) + table + keys + values


def board(first, second):
    return script_bin({"target": {"boot_clock": 1008},
                       "lcd0_para": {"lcd_used": first, "lcd_dclk_freq": 33},
                       "lcd1_para": {"lcd_x": 800, "lcd_used": second}})


@pytest.mark.parametrize("path", ["/boot/script.bin", "/boot/board"])
@pytest.mark.parametrize("used, section", [((1, 0), "lcd0_para"), ((0, 1), "lcd1_para")],
                         ids=["first", "second"])
def test_an_lcd_in_use_is_unknown(tmp_path, path, used, section):
    checked = check(tmp_path, {path: board(*used)})
    checked.assert_unknown_at(path)
    assert section in checked.messages("place-not-judged")[0]


def test_a_board_with_no_lcd_passes(tmp_path):
    check(tmp_path, {"/boot/script.bin": board(0, 0)}).assert_forces_nothing()


def test_one_that_is_cut_short_is_an_error(tmp_path):
    assert check(tmp_path, {"/boot/script.bin": board(0, 0)[:200]}).code == 2
