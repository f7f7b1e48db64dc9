"""The built front end, which the widgets and the exported files carry."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from importlib.resources import files

_PAGE = """<!doctype html>
<html lang="en"{marks}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
style-src 'unsafe-inline'; font-src data:; {policy}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
{scripts}</head>
{body}
{data}
{script}
</body>
</html>
"""

_INLINE = '<script type="module">{}</script>'
_IMAGES = "img-src data: 'self' file:"
_POLICIES = {
    "player": "script-src 'unsafe-inline'; img-src data:",
    "recorded": f"script-src 'unsafe-inline' blob:; {_IMAGES}",
    "live": f"script-src 'unsafe-inline' blob: 'self' file:; worker-src 'self'; {_IMAGES}",
}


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


def page_of(
    name: str,
    title: str,
    body: str,
    data: Mapping[str, object],
    *,
    kind: str = "player",
    scripts: Sequence[str] = (),
) -> str:
    """An HTML file that runs the bundle `name`, and asks no other host for anything.

    `body` begins with its opening tag. Each value of `data` becomes JSON in an element, whose id
    is its key. A site's "recorded" page may also run the scripts that its data holds, and show the
    images that lie beside it. A "live" one may start its Python as well, and runs the `scripts` at
    these addresses in place of the bundle.
    """
    script, style = bundle(name)
    return _PAGE.format(
        marks=' data-python="starting"' * (kind == "live"),
        policy=_POLICIES[kind],
        title=escape(f"{title} · coneviz" if title else "coneviz"),
        style=style,
        body=body,
        data="\n".join(_inert(key, value) for key, value in data.items()),
        scripts="".join(f'<script defer src="{address}"></script>\n' for address in scripts),
        script="" if scripts else _INLINE.format(script.replace("</script", "<\\/script")),
    )


def _inert(id: str, value: object) -> str:
    """JSON in which no text of the user's can end the element that holds it."""
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="{id}">{text}</script>'
