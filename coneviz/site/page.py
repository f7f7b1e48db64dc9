"""A recorded notebook as one HTML file. It keeps Voila's class names, and so its look."""

import json
import re
from functools import partial
from html import escape
from typing import Any

from nbconvert.filters import strip_ansi

from coneviz.course.contents import Course, Entry
from coneviz.course.prose import as_html, with_live_links
from coneviz.drawing.bundles import page_of
from coneviz.site.recording import Recording

WIDGET = "application/vnd.jupyter.widget-view+json"

_BODY = """<body class="jp-Notebook coneviz-site" data-voila="recorded">
<main id="rendered_cells">
<noscript>The pictures and the mathematics need JavaScript.</noscript>
{cells}
</main>"""


def site_page(recording: Recording, entry: Entry, course: Course) -> str:
    """The text of the file. Links to the course's notebooks lead to their pages."""
    linked = partial(with_live_links, course=course, ending=".html")
    models = _shown_models(recording)
    sources: dict[str, int] = {}
    for model in models.values():
        for key in {"_esm", "_css"} & model["state"].keys():
            model["state"][key] = sources.setdefault(model["state"][key], len(sources))
    data = {
        "models": models,
        "sources": list(sources),
        "steps": recording.steps,
    }
    cells = [linked(_cell(cell)) for cell in recording.cells]
    # A lesson's header covers the top of the window, so there the notice comes after it.
    cells.insert(1 if recording.steps else 0, _notice(recording.controls))
    body = _BODY.format(cells="\n".join(cells))
    return page_of("site", entry.heading, body, {"coneviz-recording": data}, loads_widgets=True)


def _notice(controls: list[str]) -> str:
    named = f" ({escape(', '.join(controls))})" if controls else ""
    return (
        '<details class="coneviz-recorded"><summary><b>A recording.</b> Playback and worked '
        "solutions work. The greyed controls, dragging and checking answers need a Python kernel."
        f"</summary>The controls on this page{named} stay at the settings that were recorded. "
        "To change them, install coneviz and run <code>coneviz serve</code>.</details>"
    )


def _shown_models(recording: Recording) -> dict[str, Any]:
    """The widgets in the outputs, those that they refer to, and the links between any of them."""
    outputs = [output for cell in recording.cells for output in cell.get("outputs", [])]
    waiting = [out.data[WIDGET]["model_id"] for out in outputs if WIDGET in out.get("data", {})]
    waiting += [name for name, model in recording.models.items() if "Link" in model["model_name"]]
    waiting += re.findall(r"IPY_MODEL_([0-9a-f]{32})", json.dumps(recording.steps))
    shown: dict[str, Any] = {}
    while waiting:
        name = waiting.pop()
        if name in recording.models and name not in shown:
            model = recording.models[name]
            shown[name] = {**model, "state": dict(model["state"])}
            waiting += re.findall(r"[0-9a-f]{32}", json.dumps(model["state"]))
    return shown


def _cell(cell: Any) -> str:
    if cell.cell_type == "markdown":
        prose = _prose(cell.source, cell.get("attachments"))
        return f'<div class="jp-Cell jp-MarkdownCell">{prose}</div>'
    if cell.cell_type != "code":
        return ""
    with_code = "show-code" in cell.metadata.get("tags", [])
    code = f'<pre class="coneviz-source">{escape(cell.source)}</pre>' if with_code else ""
    return f'<div class="jp-Cell jp-CodeCell">{code}{"".join(map(_output, cell.outputs))}</div>'


def _prose(markdown: str, attachments: Any = None) -> str:
    return f'<div class="jp-RenderedMarkdown">{as_html(markdown, attachments)}</div>'


def _output(output: Any) -> str:
    """The richest form of an output that a page without a kernel can show."""
    data = output.get("data", {"text/plain": output.get("text", "")})
    if WIDGET in data:
        return f'<div data-widget="{escape(data[WIDGET]["model_id"])}"></div>'
    if "text/html" in data:
        return str(data["text/html"])
    if "text/markdown" in data:
        return _prose(data["text/markdown"])
    if "image/png" in data:
        return f'<img alt="Figure" src="data:image/png;base64,{escape(data["image/png"])}">'
    text = strip_ansi(data.get("text/plain", ""))
    return f"<pre>{escape(text)}</pre>"
