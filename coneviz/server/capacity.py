"""How many visitors fit under the system's limit on open files, once that is raised."""

import sys
from contextlib import suppress

FILES_PER_VISITOR = 32
"""16 lead to the kernel, a browser keeps up to 6 connections, and an opening page needs more."""

FILES_OF_THE_SERVER = 64

# On Windows the event loop can watch only so many sockets, and no setting changes that.
WINDOWS_SOCKETS = 512
WINDOWS_SOCKETS_PER_VISITOR = 13


def secure_places(wanted: int) -> int:
    """Raise the limit as far as ``wanted`` visitors need, and return how many of them fit."""
    if sys.platform == "win32":
        return min(wanted, (WINDOWS_SOCKETS - FILES_OF_THE_SERVER) // WINDOWS_SOCKETS_PER_VISITOR)
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    # macOS calls its hard limit infinite and yet refuses large values, so only trying tells.
    for places in range(wanted, 0, -1):
        if soft == resource.RLIM_INFINITY or soft >= files_for(places):
            return places
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (files_for(places), hard))
            return places
    return 1


def files_for(visitors: int) -> int:
    return FILES_OF_THE_SERVER + FILES_PER_VISITOR * visitors


def shortage(wanted: int, places: int) -> str:
    """What to tell the teacher when fewer fit than were asked for."""
    remedy = (
        "For more, serve from Linux or macOS."
        if sys.platform == "win32"
        else f"For {wanted}, have the hard limit (ulimit -Hn) raised to {files_for(wanted)}."
    )
    return f"The system's limit on open files leaves room for {places} tabs, not {wanted}. {remedy}"
