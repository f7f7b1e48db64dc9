"""What every widget that is drawn in the browser starts from."""

from functools import cache
from importlib.resources import files

import anywidget


@cache
def bundle(name: str) -> tuple[str, str]:
    """The script and the style sheet built from `frontend/entries/NAME.ts`."""
    static = files("coneviz").joinpath("static")
    script, style = static.joinpath(f"{name}.js"), static.joinpath(f"{name}.css")
    if not script.is_file():
        raise FileNotFoundError(
            f"coneviz/static/{name}.js has not been built. Install coneviz with pip, "
            "or run `npm ci && npm run build` in the checkout."
        )
    css = style.read_text(encoding="utf-8") if style.is_file() else ""
    return script.read_text(encoding="utf-8"), css


class Widget(anywidget.AnyWidget):
    """A widget with a bundle of its own: `_esm, _css = bundle("name")` in the class body."""

    def __repr__(self) -> str:
        """The name alone, since the usual text would hold the whole picture."""
        return f"{type(self).__name__}()"
