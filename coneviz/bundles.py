"""The built front end, which the widgets and the exported files carry."""

from functools import cache
from importlib.resources import files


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
