"""Notices that the client's process has died, though something still holds its pipes open."""

import os
import threading
import time
from collections.abc import Callable
from pathlib import Path

_POLL_SECONDS = 0.4


def watch(process_id: int, on_death: Callable[[], None]) -> None:
    # Off POSIX, `os.kill` cannot ask without killing. And a client in another container has an
    # id that means nothing here. In both cases the closed pipe has to do.
    if os.name != "posix" or process_id <= 0 or not is_alive(process_id):
        return

    def poll() -> None:
        while is_alive(process_id):
            time.sleep(_POLL_SECONDS)
        on_death()

    threading.Thread(target=poll, daemon=True).start()


def is_alive(process_id: int) -> bool:
    """False also for a process that has ended and is waiting to be reaped."""
    try:
        os.kill(process_id, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    try:
        status = Path(f"/proc/{process_id}/stat").read_bytes()
    except OSError:
        return True
    return not status.rpartition(b")")[2].startswith(b" Z")
