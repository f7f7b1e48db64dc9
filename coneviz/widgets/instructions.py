"""How to work a lab. Outside JupyterLab, this also offers the notebook."""

from pathlib import Path

import traitlets

from coneviz.widgets.base import Widget, bundle


class Instructions(Widget):
    """The browser holds the notebook's text, so the download needs neither kernel nor server."""

    _esm, _css = bundle("instructions")

    file = traitlets.Unicode().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)

    def __init__(self, notebook: Path) -> None:
        super().__init__(file=notebook.name, text=notebook.read_text(encoding="utf-8"))
