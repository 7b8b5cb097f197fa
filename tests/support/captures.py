"""A made-up laptop as a capture, and the reports on such a text."""

import json

from support import edid
from support.program import run, run_json

SLOW = "141 1920 1936 1952 2104 1080 1083 1097 1116"
FAST = "338.12 1920 1936 1952 2104 1080 1083 1097 1116"


def unit(*timings, descriptors=()):
    return edid.build("XYZ0101", timings, ["MADE-UP"], descriptors)


def capture(own, listed, active=None, top=None, **more):
    modes = [{"modeline": modeline, "type": "driver"} for modeline in listed]
    output = {"name": "card0-eDP-1", "type": "eDP", "driver": "amdgpu", "kernel": "6.12.0",
              "activity": "on" if listed else "disabled", "edid": [own.hex()], "modes": modes,
              "requested": {"modeline": active or listed[0]} if listed else None, **more}
    return json.dumps({"panelcheck_capture": 1, "outputs": [output], **(top or {})})


def output_of(text, *options):
    return run_json("check", "-", *options, stdin=text.encode())[1]["outputs"][0]


def text_of(text, *options):
    return " ".join(run("check", "-", *options, stdin=text.encode()).stdout.split())


def status_of(finding_id, output):
    return [finding["status"] for finding in output["findings"] if finding["id"] == finding_id]
