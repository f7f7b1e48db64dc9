"""Links that start the course on somebody else's server: Binder, or a hub with nbgitpuller."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import SplitResult, quote, unquote, urlencode, urlsplit

from coneviz.basics.errors import InputError

PUBLIC_BINDER = "https://mybinder.org"


@dataclass(frozen=True)
class Repository:
    """A public git repository. ``ref`` is a branch, tag or commit; None is the default branch."""

    host: str
    path: str
    url: str
    ref: str | None = None

    @classmethod
    def parse(cls, text: str, ref: str | None = None) -> "Repository":
        """Read OWNER/NAME on GitHub, or the web or clone address of any repository."""
        text = text.strip().rstrip("/")
        if clone := re.fullmatch(r"git@([\w.-]+):(.+)", text):
            text = f"https://{clone[1]}/{clone[2]}"
        elif re.fullmatch(r"[\w-]+/[\w.-]+", text):
            text = f"https://github.com/{text}"
        parts = _web_address(text, "The repository", "OWNER/NAME or https://HOST/OWNER/NAME")
        host = parts.netloc.lower().removeprefix("www.")
        path = parts.path.strip("/")
        is_public = host in ("github.com", "gitlab.com")
        # The address bar of a browser may be on a branch. Any GitLab marks its pages with /-/.
        tree = "(?:/-)?/tree/" if is_public else "/-/tree/"
        if branch := re.fullmatch(rf"([^/]+/.+?){tree}(.+)", path):
            path, ref = branch[1], ref or unquote(branch[2])
        if is_public:
            path = path.removesuffix(".git")
        if not path or "/-/" in path or (host == "github.com" and path.count("/") != 1):
            raise InputError(f"{text} is not a repository. Give it as https://HOST/OWNER/NAME.")
        return cls(host, path, f"{parts.scheme}://{parts.netloc}/{path}", ref)

    @property
    def name(self) -> str:
        """The folder that a clone is put in."""
        return self.path.rpartition("/")[2].removesuffix(".git")


def binder_link(repository: Repository, page: str, binder: str = PUBLIC_BINDER) -> str:
    """The link that builds ``repository`` on Binder and opens the relative address ``page``."""
    if repository.host == "github.com":
        source = f"gh/{repository.path}"
    elif repository.host == "gitlab.com":
        source = f"gl/{quote(repository.path, safe='')}"
    else:
        source = f"git/{quote(repository.url, safe='')}"
    ref = quote(repository.ref or "HEAD", safe="")
    root = _web_address(binder, "The Binder", PUBLIC_BINDER).geturl().rstrip("/")
    return f"{root}/v2/{source}/{ref}?{urlencode({'urlpath': page})}"


def nbgitpuller_link(repository: Repository, page: str, hub: str) -> str:
    """The link that pulls ``repository`` into a student's folder on ``hub`` and opens ``page``.

    The ref must be a branch. nbgitpuller clones a tag too, but fails to update it on a later click.
    """
    if re.fullmatch(r"[0-9a-f]{40}|HEAD|refs/.*", repository.ref or ""):
        raise InputError(f"A hub link needs the name of a branch, not {repository.ref}.")
    parts = _web_address(hub, "The hub", "https://hub.example.edu")
    prefix = re.sub(r"/(hub|user)(/.*)?$", "", parts.path).rstrip("/")
    # Left to itself, nbgitpuller keeps an ending .git in the folder's name.
    query = {"repo": repository.url, "targetpath": repository.name, "urlpath": page}
    if repository.ref:
        query["branch"] = repository.ref
    return f"{parts.scheme}://{parts.netloc}{prefix}/hub/user-redirect/git-pull?{urlencode(query)}"


def binder_launch_url(environment: Mapping[str, str] = os.environ) -> str | None:
    """The link that started this Binder session, without any page, or None off Binder.

    Adding ``?urlpath=`` and a percent-encoded relative address makes it open that address.
    """
    host = environment.get("BINDER_LAUNCH_HOST")
    request = environment.get("BINDER_REQUEST")
    if not host or not request:
        return None
    return f"{host.rstrip('/')}/{request.lstrip('/').partition('?')[0]}"


def _web_address(text: str, what: str, example: str) -> SplitResult:
    unusable = InputError(f"{what} must look like {example}, not {text!r}.")
    try:
        parts = urlsplit(text if "://" in text else f"https://{text}")
    except ValueError as error:
        raise unusable from error
    if parts.username or parts.password:
        raise InputError(f"{what} has a login in its address, which a link would publish.")
    named_host = "://" in text or re.match(r"\w[\w-]*\.\w", parts.netloc)
    if parts.scheme not in ("http", "https") or not parts.netloc or not named_host or " " in text:
        raise unusable
    return parts._replace(query="", fragment="")
