"""The settings of each student's server on a hub."""

from coneviz.server.hosted import configure_hub

configure_hub(get_config())  # noqa: F821
