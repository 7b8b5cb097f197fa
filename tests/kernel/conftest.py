"""A boot takes most of a minute, so modules share a guest where they can.

A module may set KERNEL_OPTIONS, and SPOILS_THE_GUEST where no other could use it afterwards.
"""

import os

import pytest

from kernel.laptop import Laptop
from kernel.machine import Machine
from kernel.sleeper import Sleeper

# QEMU translates a library's code again for each new address, so random ones double the time of a
# short command. The other two skip work of the kernel's that no test looks at.
FASTER = "norandmaps cryptomgr.notests init_on_alloc=0"
# The modules in an order that keeps those of one guest together. Any other runs before them.
ORDER = ["test_faults", "test_fleet", "test_harmless", "test_once", "test_package", "test_service",
         "test_device_tree", "test_pastes", "test_measure", "test_history",
         "test_diagnose", "test_link", "test_resume"]


def pytest_collection_modifyitems(items):
    def rank(item):
        is_listed = item.path.parent.name == "kernel" and item.path.stem in ORDER
        return ORDER.index(item.path.stem) if is_listed else -1

    items.sort(key=rank)


class Running:
    """The one guest that is up. Even an idle one would take time from the next."""

    def __init__(self):
        self._machine = self._made_of = None

    def lend(self, kind, module):
        if "PANELCHECK_GUEST" not in os.environ:
            pytest.exit("run these tests with scripts/test-kernel", returncode=2)
        options = f"{FASTER} {getattr(module, 'KERNEL_OPTIONS', '')}"
        if self._made_of != (kind, options):
            self.close()
            self._machine = kind(options)
            self._made_of = (kind, options)
        yield self._machine
        if getattr(module, "SPOILS_THE_GUEST", False):
            self.close()

    def close(self):
        if self._machine:
            self._machine.guest.close()
        self._machine = self._made_of = None


@pytest.fixture(scope="session")
def running():
    guests = Running()
    yield guests
    guests.close()


@pytest.fixture(scope="module")
def booted(running, request):
    yield from running.lend(Machine, request.module)


@pytest.fixture(scope="module")
def booted_laptop(running, request):
    yield from running.lend(Laptop, request.module)


@pytest.fixture(scope="module")
def booted_sleeper(running, request):
    yield from running.lend(Sleeper, request.module)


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
