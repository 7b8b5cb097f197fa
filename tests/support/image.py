"""Builds throwaway system images and checks them."""

from support.program import run_json

PANEL = "B156XTT01.1"
# For that panel: GTF at 75 Hz needs 110 MHz, where 80 MHz is the most.
TOO_FAST = "video=eDP-1:1366x768@75"


def build(root, files):
    """Writes {path inside the image: text or bytes} below `root`."""
    (root / "etc").mkdir(parents=True, exist_ok=True)
    for path, content in files.items():
        file = root / path.lstrip("/")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


class Checked:
    """The report on one image."""

    def __init__(self, root, *options):
        self.code, self.report = run_json("image", root, *(options or ("--panel", PANEL)))
        self.output = self.report["outputs"][0]
        self.given = [mode for mode in self.output["modes"] if mode["role"] == "given"]
        self.origins = [mode["origin"] for mode in self.given]

    def messages(self, finding_id, status=None):
        return [finding["message"] for finding in self.output["findings"]
                if finding["id"] == finding_id and status in (None, finding["status"])]

    def assert_fails_at(self, *origins):
        assert (self.code, sorted(self.origins)) == (1, sorted(origins))
        assert {mode["verdict"] for mode in self.given} == {"fail"}

    def assert_forces_nothing(self):
        assert (self.code, self.output["verdict"], self.given) == (0, "pass", [])


def check(root, files, *options):
    return Checked(build(root, files), *options)
