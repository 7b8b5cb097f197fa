import os

import pytest

from kernel.machine import Machine


@pytest.fixture(scope="session")
def booted():
    if "PANELCHECK_GUEST" not in os.environ:
        pytest.exit("run these tests with scripts/test-kernel", returncode=2)
    machine = Machine()
    yield machine
    machine.guest.close()


@pytest.fixture
def machine(booted):
    booted.reset()
    yield booted
    # pytest shows this for a test that has failed.
    if booted.service.pid:
        print(*(entry["MESSAGE"] for entry in booted.service.journal()[-40:]), sep="\n")
        booted.service.pid = 0


@pytest.fixture
def guest(machine):
    return machine.guest


@pytest.fixture
def display(machine):
    return machine.display


@pytest.fixture
def service(machine):
    return machine.service
