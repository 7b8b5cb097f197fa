import pytest

from support import edid
from support.image import PANEL, Checked, build
from support.program import run


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file in the test's own directory, and gives its path."""
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
    return write


@pytest.fixture
def directory(tmp_path):
    """Makes a new directory, which is no system, of {path: content}."""
    return lambda files: build(tmp_path / f"f{len(list(tmp_path.iterdir()))}", files, False)


@pytest.fixture
def hd_file(save):
    return save("hd.bin", edid.HD_EDID)


@pytest.fixture
def judge(save):
    """The report on an image with these bytes."""
    return lambda content: Checked(save("image", content))


@pytest.fixture
def status_of(save):
    """The exit status for an image with these bytes, which may be too damaged for a report."""
    return lambda content: run("image", save("image", content), "--panel", PANEL).returncode
