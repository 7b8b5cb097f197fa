import os
from pathlib import Path

# Where scripts/unpack-tools puts promtool and gtf.
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
os.environ["PATH"] += f":{CACHE}/panelcheck/bin"
