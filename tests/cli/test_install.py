import os
import subprocess
from pathlib import Path

from support.program import CHECKOUT, PANELCHECK


def test_meson_install_gives_a_program_that_needs_no_checkout(tmp_path):
    build = Path(PANELCHECK).parents[1]
    subprocess.run(["meson", "install", "--quiet", "--no-rebuild", "-C", build], check=True,
                   env={**os.environ, "DESTDIR": str(tmp_path)})
    (program,) = tmp_path.glob("**/bin/panelcheck")
    prefix = program.parents[1]
    for path in [
        "lib/systemd/system/panelcheck.service", "lib/systemd/system/panelcheck-gate.service",
        "lib/systemd/catalog/panelcheck.catalog", "share/man/man1/panelcheck.1",
        "share/man/man5/panelcheck-panel.5", "share/panelcheck/report.schema.json",
        "share/bash-completion/completions/panelcheck", "share/zsh/site-functions/_panelcheck",
        "share/fish/vendor_completions.d/panelcheck.fish",
    ]:
        assert (prefix / path).stat().st_size > 0
    listing = subprocess.run([program, "panels", "list"], cwd="/", check=True, capture_output=True,
                             text=True).stdout
    for name in os.listdir(CHECKOUT / "panels"):
        assert f"{prefix}/share/panelcheck/panels/{name}" in listing
    example = prefix / "share/panelcheck/example-capture.json"
    assert subprocess.run([program, "check", example], cwd="/", capture_output=True).returncode == 1

    image = [program, "image", prefix, "--panel", "B156XTT01.1"]
    assert subprocess.run(image, cwd="/", capture_output=True).returncode == 0


def test_a_start_loads_no_library_of_the_daemon_or_of_image():
    headers = subprocess.run(["readelf", "--dynamic", PANELCHECK], check=True, capture_output=True,
                             text=True).stdout
    assert "libdrm" in headers
    for library in ["libsystemd", "libudev", "libspdlog", "libfdt", "liblzma", "libzstd"]:
        assert library not in headers
