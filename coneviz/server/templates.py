"""Compiling the page templates once, where Voila would compile them for every visitor."""

from collections.abc import MutableMapping
from typing import Any, NoReturn

from jinja2 import BaseLoader, Environment, TemplateNotFound
from jinja2.bccache import Bucket, BytecodeCache

_compiled: dict[str, bytes] = {}


class MemoryCache(BytecodeCache):
    """Compiled templates, kept for as long as the server runs."""

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in _compiled:
            bucket.bytecode_from_string(_compiled[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        _compiled[bucket.key] = bucket.bytecode_to_string()


class CacheInstaller(BaseLoader):
    """Voila has no setting for a cache, but it takes extra loaders, and asks them first.

    This one installs the cache, and leaves the loading to the others.
    """

    def load(
        self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> NoReturn:
        environment.bytecode_cache = MemoryCache()
        raise TemplateNotFound(name)
