"""How the course is to be served, and the addresses at which visitors find it."""

import ipaddress
import re
import secrets
import socket
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode

from coneviz.basics.errors import InputError
from coneviz.course.contents import Course

FIRST_PORT = 8866
LOOPBACK = "127.0.0.1"
EVERY_NETWORK = "0.0.0.0"
VISITORS = 100

# A kernel that no tab is connected to is stopped after this long. It covers a network hiccup.
GRACE_SECONDS = 120


@dataclass(frozen=True)
class Options:
    """The choices of ``coneviz serve``. A port of None means the first free one."""

    notebooks: Path
    host: str = LOOPBACK
    port: int | None = None
    token: str = ""
    base_url: str = "/"
    visitors: int = VISITORS
    open_browser: bool = False
    grace_seconds: int = GRACE_SECONDS
    frame_origins: tuple[str, ...] = ()
    lecturer_key: str = field(default_factory=lambda: secrets.token_hex(12))
    """It counts only in a room, which is to say with a token."""

    def __post_init__(self) -> None:
        Course.named(self.notebooks)
        if self.host != LOOPBACK and not self.token:
            raise InputError("--host opens the course to other machines, so it needs --room.")
        if not re.fullmatch(r"/([\w~@-][\w.~@-]*/)*", self.base_url, re.ASCII):
            raise InputError(f"--base-url must be a path such as /cones/, not {self.base_url}.")
        for origin in self.frame_origins:
            if not re.fullmatch(r"https?://[a-z0-9-]+(\.[a-z0-9-]+)*(:[0-9]+)?/?", origin, re.I):
                raise InputError(
                    "--frame-origin takes one site with no path, such as "
                    f"https://lms.example.edu, not {origin!r}."
                )

    def addresses(self, port: int) -> list[str]:
        """Every address of the course. The last one is for this machine's own browser."""
        hosts = [*_network_hosts(), LOOPBACK] if self.host == EVERY_NETWORK else [self.host]
        hosts = [f"[{host}]" if ":" in host else host for host in hosts]
        query = "?" + urlencode({"token": self.token}) if self.token else ""
        return [f"http://{host}:{port}{self.base_url}{query}" for host in hosts]

    def own_addresses(self, port: int) -> list[str]:
        """The same for whoever started the server. In a room they hold the lecturer's key."""
        key = f"&lecturer={self.lecturer_key}" if self.token else ""
        return [address + key for address in self.addresses(port)]

    def announcement(self, port: int) -> str:
        """What to print once the server answers."""
        audience = f"a room of up to {self.visitors} open tabs" if self.token else "this machine"
        addresses = [f"    {address}" for address in self.addresses(port)]
        lines = [f"The course is open to {audience}, at", *addresses]
        if self.token:
            lines += [
                "The lecturer's address shows the class's answers, so keep it off the projector:",
                *(f"    {address}" for address in self.own_addresses(port)),
            ]
        return "\n".join([*lines, "Ctrl-C stops it."])


def _network_hosts() -> list[str]:
    """This machine's IPv4 addresses on the networks that it is attached to."""
    import psutil

    interfaces = psutil.net_if_addrs().values()
    found = [each for interface in interfaces for each in interface]
    hosts = [ipaddress.ip_address(each.address) for each in found if each.family == socket.AF_INET]
    return [str(host) for host in hosts if not (host.is_loopback or host.is_link_local)]
