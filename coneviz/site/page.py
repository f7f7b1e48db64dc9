"""A recorded notebook as one HTML file. It keeps Voila's class names, and so its look."""

import json
import re
from functools import partial
from html import escape
from typing import Any

from nbconvert.filters import strip_ansi

from coneviz.browser.outbox import SOURCES, source_name
from coneviz.course.contents import Course, Entry
from coneviz.course.prose import as_html, with_live_links
from coneviz.drawing.bundles import bundle, page_of
from coneviz.site.labs import is_lab, unrun_notebook
from coneviz.site.live import LivePython
from coneviz.site.recording import Recording

WIDGET = "application/vnd.jupyter.widget-view+json"

_SHARED_LETTERS = 15_000
"""A shorter script or style sheet is not worth a request of its own."""

_SHARED_SOURCE = "(globalThis.conevizSources ??= {{}})[{}] = {};"
_AS_CLASSIC = '"use strict"; (async () => {{{}\n}})();'

_BODY = """<body class="jp-Notebook coneviz-site" data-voila="recorded">
<script>
for (const form of ["step", "figure"])
  if (new URLSearchParams(location.search).get("embed") === form)
    document.documentElement.dataset.cvEmbed = form;
addEventListener("error", (event) => {{
  if (event.target.defer) document.getElementById("coneviz-no-script").hidden = false;
}}, true);
</script>
<main id="rendered_cells">
<noscript>The pictures and the mathematics need JavaScript.</noscript>
<p id="coneviz-no-script" role="alert" hidden>The download of this page's pictures failed. Reload
to try again. If you have copied the page, copy the folder python/ too.</p>
{cells}
</main>"""


def site_page(
    recording: Recording, entry: Entry, course: Course, python: LivePython | None = None
) -> str:
    """The text of the file. Links to the course's notebooks lead to their pages.

    A page with no `python` holds its own scripts. Live pages share theirs, as separate files.
    """
    linked = partial(with_live_links, course=course, ending=".html")
    models = _shown_models(recording)
    sources: dict[str, str] = {}
    for state in (model["state"] for model in models.values()):
        for key in filter(state.__contains__, SOURCES):
            text, state[key] = state[key], source_name(state[key])
            sources[state[key]] = text
    data: dict[str, object] = {
        "coneviz-recording": {"models": models, "sources": sources, "steps": recording.steps}
    }
    cells = [linked(_cell(index, cell)) for index, cell in enumerate(recording.cells)]
    # A lesson's header covers the top of the window, so there the notice comes after it.
    cells.insert(1 if recording.steps else 0, _notice(recording.controls, python is not None))
    body = _BODY.format(cells="\n".join(cells))
    if python is None:
        return page_of("site", entry.heading, body, data, kind="recorded")
    if is_lab(recording):
        data["coneviz-notebook"] = unrun_notebook(recording, course.notebook(entry).metadata)
    data["coneviz-live"] = python.settings_of(entry, is_lab(recording))
    scripts = _move_to_files(sources, python)
    return page_of("site", entry.heading, body, data, kind="live", scripts=scripts)


def _move_to_files(sources: dict[str, str], python: LivePython) -> list[str]:
    """Take the long `sources` out of the page. Returns their addresses, and last the page's script.

    All are classic scripts, since no module loads in a file that is opened from disk.
    """
    addresses = []
    for name in [name for name, text in sources.items() if len(text) > _SHARED_LETTERS]:
        script = _SHARED_SOURCE.format(json.dumps(name), json.dumps(sources.pop(name)))
        addresses.append(python.add_script("widget", script))
    return [*addresses, python.add_script("site", _AS_CLASSIC.format(bundle("site")[0]))]


def _notice(controls: list[str], is_live: bool) -> str:
    """A live page shows it only if its Python fails, and then fills in the reason."""
    named = f" ({escape(', '.join(controls))})" if controls else ""
    reason = "" if is_live else "A site that is exported with <code>--live</code> has Python."
    return (
        f'<details class="coneviz-recorded"{" hidden" * is_live}><summary><b>A recording.</b> '
        "Playback, worked solutions and questions work. Controls and dragging need Python."
        f"</summary>The controls on this page{named} stay at the settings that were recorded. "
        f'<span class="coneviz-reason">{reason}</span></details>'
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


def _cell(index: int, cell: Any) -> str:
    if cell.cell_type == "markdown":
        prose = _prose(cell.source, cell.get("attachments"))
        tag = " celltag_needs-python" * ("needs-python" in cell.metadata.get("tags", []))
        return f'<div class="jp-Cell jp-MarkdownCell{tag}">{prose}</div>'
    if cell.cell_type != "code":
        return ""
    with_code = "show-code" in cell.metadata.get("tags", [])
    code = f'<pre class="coneviz-source">{escape(cell.source)}</pre>' if with_code else ""
    names = f'data-cell="{index}" data-id="{escape(cell.get("id", ""))}"'
    outputs = f'<div class="coneviz-outputs">{"".join(map(_output, cell.outputs))}</div>'
    return f'<div class="jp-Cell jp-CodeCell" {names}>{code}{outputs}</div>'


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
