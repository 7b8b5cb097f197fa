import os

import pytest

from kernel.laptop import Laptop
from kernel.machine import Machine
from kernel.sleeper import Sleeper


def boot(kind):
    if "PANELCHECK_GUEST" not in os.environ:
        pytest.exit("run these tests with scripts/test-kernel", returncode=2)
    machine = kind()
    yield machine
    machine.guest.close()


@pytest.fixture(scope="session")
def booted():
    yield from boot(Machine)


@pytest.fixture(scope="module")
def booted_laptop(request):
    yield from boot(lambda: Laptop(getattr(request.module, "KERNEL_OPTIONS", "")))


@pytest.fixture(scope="session")
def booted_sleeper():
    yield from boot(Sleeper)


def use(booted):
    booted.reset()
    yield booted
    # pytest shows this for a test that has failed.
    if booted.service.pid:
        print(*(entry["MESSAGE"] for entry in booted.service.journal()[-40:]), sep="\n")
        booted.service.pid = 0


@pytest.fixture
def machine(booted):
    yield from use(booted)


@pytest.fixture
def laptop(booted_laptop):
    yield from use(booted_laptop)


@pytest.fixture
def sleeper(booted_sleeper):
    yield from use(booted_sleeper)


@pytest.fixture
def free_card(laptop):
    """A laptop whose card a display server may take."""
    laptop.panel.stop_compositor()
    yield laptop
    laptop.guest.run("systemctl stop server || true; systemctl reset-failed")
    laptop.panel.start_compositor()


@pytest.fixture
def guest(machine):
    return machine.guest


@pytest.fixture
def display(machine):
    return machine.display


@pytest.fixture
def service(machine):
    return machine.service
