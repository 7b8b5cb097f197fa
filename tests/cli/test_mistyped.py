"""A mistyped option or command gets the nearest one."""

import pytest

from support.program import run


@pytest.mark.parametrize("typed, meant", [
    ("--onc", "--once"),
    ("-once", "--once"),
    ("once", "--once"),
    ("--ONCE", "--once"),
    ("check --once", "--once"),
    ("--once --fromat=json", "--format"),
    ("--once --mode 85", "check --mode"),
    ("--check file", "check"),
    ("chekc file", "check"),
    ("check file --pannel B156XTT01.1", "check --panel"),
    ("suggest --refesh 48", "suggest --refresh"),
    ("lint", "panels lint"),
    ("panels lst", "panels list"),
    ("panel list", "panels"),
    ("help", "--help"),
])
def test_names_what_was_meant_and_does_nothing(typed, meant):
    done = run(*typed.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert f"did you mean `panelcheck {meant}`?" in done.stderr


def test_a_word_like_no_other_gets_the_help_of_its_command():
    assert run("capture", "--xyzzy\x1b").stderr == (
        "panelcheck: `panelcheck capture` has no option --xyzzy\\x1b; "
        "see `panelcheck capture --help`\n")
