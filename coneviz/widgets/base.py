"""What every widget that is drawn in the browser starts from."""

import anywidget

from coneviz.bundles import bundle

__all__ = ["Widget", "bundle"]


class Widget(anywidget.AnyWidget):
    """A widget with a bundle of its own: `_esm, _css = bundle("name")` in the class body."""

    def __repr__(self) -> str:
        """The name alone, since the usual text would hold the whole picture."""
        return f"{type(self).__name__}()"
