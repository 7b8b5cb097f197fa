"""Prints the benchmark's rows as Markdown."""


def heading() -> None:
    print("\n| What | panelcheck | Peer | Result |\n|---|---|---|---|")


def row(what: str, ours: str, peer: str, result: str = "") -> None:
    print(f"| {what} | {ours} | {peer} | {result} |", flush=True)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{0 if seconds >= 0.1 else 1}f} ms"


def mebibytes(kib: float) -> str:
    return f"{kib / 1024:.1f} MiB"


def time_ratio_row(what: str, seconds: float, peer: str, peer_seconds: float) -> None:
    row(what, milliseconds(seconds), f"{peer}: {milliseconds(peer_seconds)}",
        f"{seconds / peer_seconds:.2f}×")
