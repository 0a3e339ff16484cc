"""How much memory the samples may take."""

import re
from collections.abc import Iterator
from pathlib import Path

_SHARE = 0.75  # the rest is for the run itself, and for working with the arrays


def spare_bytes(root: Path = Path("/")) -> float:
    """Linux grants more than it has and kills the process later, so it is not enough to ask."""
    free = _kilobytes(root / "proc/meminfo", "MemAvailable") or float("inf")
    used = _kilobytes(root / "proc/self/status", "VmRSS")
    return _SHARE * max(0.0, min([free, *(limit - used for limit in _group_limits(root))]))


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _kilobytes(path: Path, key: str) -> float:
    found = re.search(rf"^{key}:\s*(\d+) kB", _text(path), re.MULTILINE)
    return 1024.0 * int(found[1]) if found else 0.0


def _group_limits(root: Path) -> Iterator[int]:
    """Those of a container or a batch job: of this process's control group and all above it."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controller, group = line.split(":", 2)
        file = {"": "memory.max", "memory": "memory.limit_in_bytes"}.get(controller)
        if file is None:
            continue
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            limit = _text(root / "sys/fs/cgroup" / controller / folder / file).strip()
            if limit.isdigit():
                yield int(limit)
