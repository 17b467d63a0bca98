"""Telling this host's workers from those of others."""

import functools
import os
import socket
from contextlib import suppress
from pathlib import Path


@functools.cache
def host_name() -> str:
    """The same for two processes only where their process ids mean the same, which containers' need not."""
    parts = [socket.gethostname()]
    with suppress(OSError):
        parts += [Path("/proc/sys/kernel/random/boot_id").read_text().strip(), os.readlink("/proc/self/ns/pid")]
    return " ".join(parts)


def is_gone(pid: int) -> bool:
    """Has this host's process surely ended?"""
    if os.name != "posix":
        return False
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    with suppress(OSError):
        # An orphan stays a zombie for as long as nothing reaps it.
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    return False
