"""Compiling the page templates once, where Voila would compile them for every visitor."""

from jinja2 import Environment
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.ext import Extension
from nbconvert.exporters.templateexporter import JINJA_EXTENSIONS

_compiled: dict[str, bytes] = {}


class MemoryCache(BytecodeCache):
    """Compiled templates, kept for as long as the server runs."""

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in _compiled:
            bucket.bytecode_from_string(_compiled[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        _compiled[bucket.key] = bucket.bytecode_to_string()


class Caching(Extension):
    """Gives the cache to each Jinja environment that it is added to."""

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        environment.bytecode_cache = MemoryCache()


def cache_templates() -> None:
    """Voila has no setting for this, but its exporter loads the extensions that nbconvert lists."""
    JINJA_EXTENSIONS.append(f"{__name__}.Caching")
