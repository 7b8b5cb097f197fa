import pytest

from support import edid


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file in the test's own folder, and gives its path."""
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
    return write


@pytest.fixture
def hd_file(save):
    return save("hd.bin", edid.HD_EDID)
