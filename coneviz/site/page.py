"""A recorded notebook as one HTML file. It keeps Voila's class names, and so its look."""

import json
import re
from collections.abc import Collection, Iterator
from html import escape
from typing import Any

from nbconvert.filters import markdown2html_mistune, strip_ansi

from coneviz.bundles import bundle
from coneviz.site.recording import Recording

WIDGET = "application/vnd.jupyter.widget-view+json"

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; img-src data:; font-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body class="jp-Notebook coneviz-site" data-voila="recorded">
<main id="rendered_cells">
<noscript>The pictures and the mathematics need JavaScript.</noscript>
{notice}
{cells}
</main>
<script type="application/json" id="coneviz-recording">{recording}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def site_page(recording: Recording, names: Collection[str]) -> str:
    """The text of the file. Links to the notebooks called `names` lead to their pages."""
    models = _shown_models(recording)
    sources: dict[str, int] = {}
    for model in models.values():
        for key in {"_esm", "_css"} & model["state"].keys():
            model["state"][key] = sources.setdefault(model["state"][key], len(sources))
    markdown = {text: markdown2html_mistune(text) for text in _task_texts(models)}
    data = json.dumps({"models": models, "markdown": markdown, "sources": list(sources)})
    script, style = bundle("site")
    page = _PAGE.format(
        title=escape(f"{recording.title} · coneviz"),
        style=style,
        notice=_notice(recording.controls),
        cells="\n".join(map(_cell, recording.cells)),
        recording=data.replace("<", "\\u003c"),
        script=script.replace("</script", "<\\/script"),
    )
    for name in names:
        page = page.replace(f'"{name}.ipynb', f'"{name}.html')
    return page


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
    shown: dict[str, Any] = {}
    while waiting:
        name = waiting.pop()
        if name in recording.models and name not in shown:
            model = recording.models[name]
            shown[name] = {**model, "state": dict(model["state"])}
            waiting += re.findall(r"[0-9a-f]{32}", json.dumps(model["state"]))
    return shown


def _task_texts(models: dict[str, Any]) -> Iterator[str]:
    """The Markdown that task lists will ask to have shown."""
    for model in models.values():
        if model["answers"]:
            yield from (item["question"] for item in model["state"]["items"])
            yield from (answer["reply"]["solution"] for answer in model["answers"])


def _cell(cell: Any) -> str:
    if cell.cell_type == "markdown":
        prose = f'<div class="jp-RenderedMarkdown">{markdown2html_mistune(cell.source)}</div>'
        return f'<div class="jp-Cell jp-MarkdownCell">{prose}</div>'
    if cell.cell_type != "code":
        return ""
    with_code = "show-code" in cell.metadata.get("tags", [])
    code = f'<pre class="coneviz-source">{escape(cell.source)}</pre>' if with_code else ""
    return f'<div class="jp-Cell jp-CodeCell">{code}{"".join(map(_output, cell.outputs))}</div>'


def _output(output: Any) -> str:
    """The richest form of an output that a page without a kernel can show."""
    data = output.get("data", {"text/plain": output.get("text", "")})
    if WIDGET in data:
        return f'<div data-widget="{escape(data[WIDGET]["model_id"])}"></div>'
    if "text/html" in data:
        return str(data["text/html"])
    if "text/markdown" in data:
        prose = markdown2html_mistune(data["text/markdown"])
        return f'<div class="jp-RenderedMarkdown">{prose}</div>'
    if "image/png" in data:
        return f'<img alt="Figure" src="data:image/png;base64,{escape(data["image/png"])}">'
    text = strip_ansi(data.get("text/plain", ""))  # type: ignore[no-untyped-call]
    return f"<pre>{escape(text)}</pre>"
