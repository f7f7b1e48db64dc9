"""What the page of a lab needs on a live site."""

from collections.abc import Mapping
from typing import Any

from coneviz.site.recording import Recording

_CARD = "coneviz.widgets.exercise.ExerciseCard"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def is_lab(recording: Recording) -> bool:
    return any(model["state"].get("_anywidget_id") == _CARD for model in recording.models.values())


def unrun_notebook(recording: Recording, metadata: Mapping[str, Any]) -> dict[str, Any]:
    """The notebook without its outputs. The page puts the student's code in, for JupyterLab."""
    cells = []
    for index, cell in enumerate(recording.cells):
        kept = {
            "id": f"cell-{index + 1}",
            **cell,
            "metadata": {"tags": cell.metadata.get("tags", [])},
        }
        cells.append(kept | {"outputs": [], "execution_count": None} if "outputs" in cell else kept)
    named = {key: metadata[key] for key in ("title", "coneviz") if key in metadata}
    metadata = {**named, "kernelspec": _KERNEL}
    return {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
