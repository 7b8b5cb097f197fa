"""The daemon as a process. tests/kernel has what it does with a display."""

import contextlib
import os
import pty
import signal
import subprocess

import pytest

from support.program import PANELCHECK, run


@contextlib.contextmanager
def daemon_on_a_terminal(*arguments):
    """The process, and a function that reads its log up to the line that holds a text."""
    ours, theirs = pty.openpty()
    command = ["timeout", "--foreground", "120", PANELCHECK, "--poll", "0", "--connector", "none"]
    with subprocess.Popen([*command, *arguments], stderr=theirs) as process, open(ours) as log:
        os.close(theirs)
        try:
            yield process, lambda text: next(line for line in log if text in line)
        finally:
            process.terminate()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_it_keeps_a_textfile_until_it_is_stopped(tmp_path, stop):
    textfile = tmp_path / "panelcheck.prom"
    with daemon_on_a_terminal("--textfile", textfile) as (process, line_with):
        line_with("no display is connected to none")
        assert 'panelcheck_verdict{verdict="unknown"} 1' in textfile.read_text()
        process.send_signal(stop)
        assert process.wait() == 0
    assert not textfile.exists()


@pytest.mark.parametrize("option", ["--config", "--waivers", None])
def test_a_textfile_neither_replaces_nor_removes_another_file(save, option):
    path = save("mine", "schema = 1\n")
    with daemon_on_a_terminal("--textfile", path, *[option, path] * bool(option)) as (_, line_with):
        assert str(path) in line_with("not overwritten")
    assert path.read_text() == "schema = 1\n"


def test_a_broken_file_is_named_as_text_and_the_daemon_goes_on(tmp_path):
    (tmp_path / "\x1b]0;title\a.toml").write_text("schema = 1\nmodel =\n")
    with daemon_on_a_terminal("--panels", tmp_path) as (_, line_with):
        assert r"\x1b]0;title\x07.toml:2" in line_with("going on without it")
        assert "no poll" in line_with("watching with")


def test_an_unknown_model_is_a_usage_error():
    done = run("--panel", "B156XTT01.2")
    assert done.returncode == 2 and "B156XTT01.1" in done.stderr


def test_only_the_daemon_loads_the_daemons_libraries():
    libraries = subprocess.run(["ldd", PANELCHECK], capture_output=True, text=True)
    assert "libdrm" in libraries.stdout and "libsystemd" not in libraries.stdout
