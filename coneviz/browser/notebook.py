"""Running a page's notebook as far as the browser's packages allow.

A statement that needs a missing package is passed over, and the names that it changed during the
recording are withdrawn. So no later statement computes with a stale value: it is passed over too.
"""

import json
import os
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any

from ipywidgets import Widget, widget_serialization

from coneviz.basics.errors import InputError
from coneviz.basics.missing import missing_package, needs, withdrawn
from coneviz.browser.cells import Cells
from coneviz.course.notebook_file import read_notebook
from coneviz.store.disk_cache import FIRST_RUN, prepared_folder
from coneviz.teach.recorded import Losses, hold_to
from coneviz.widgets.ids import number_widgets
from coneviz.widgets.page import Page


def run_notebook(path: Path, cells: Cells, start: int) -> dict[str, Any]:
    """Returns the `Beginning` of `frontend/site/messages.ts`, or raises an `InputError`."""
    os.environ["JPY_SESSION_NAME"] = path.name
    recorded = json.loads((prepared_folder() / FIRST_RUN).read_text(encoding="utf-8"))
    notebook, losses, outputs = read_notebook(path.resolve()), Losses(), {}

    def pass_over(cell: int, statement: int, count: int, package: str) -> bool:
        changes = recorded["changes"][str(cell)]
        # The counts differ after a magic that takes the whole cell.
        if len(changes) != count or changes[statement] is None:
            return False
        losses.cells.setdefault(cell, package)
        losses.widgets |= dict.fromkeys(cells.unfilled, package)
        for name in changes[statement]:
            withdrawn[name] = package
            if isinstance(value := cells.names.pop(name, None), Widget):
                losses.widgets[value.model_id] = package
        return True

    for cell in map(int, recorded["changes"]):
        number_widgets(f"cell {cell}")
        if error := cells.run(notebook.cells[cell].source, partial(pass_over, cell)):
            raise InputError(_why_not(cell + 1, error, losses))
        outputs[cell] = cells.outputs
    number_widgets(f"start {start}")

    shown = {each["widget"] for output in outputs.values() for each in output if "widget" in each}
    pages = {page.name: page for page in cells.names.values() if isinstance(page, Page)}
    for name, page in recorded["pages"].items():
        if name not in pages:
            raise InputError(needs("This page", losses.first or "a package"))
        hold_to(pages[name], page, losses, shown)
    steps = [tasks.model_id for page in pages.values() for tasks in page.task_lists]
    return {
        "cells": outputs,
        "live": [*(id for id in shown if not _holds(id, losses.widgets)), *steps],
        "lost": {cell: needs("This", package) for cell, package in losses.cells.items()},
        "blocked": {name: needs("This task", package) for name, package in losses.tasks.items()},
    }


def _holds(id: str, lost: Collection[str]) -> bool:
    """Whether the widget is among the `lost`, or is a box that holds one."""
    box = widget_serialization["from_json"](f"IPY_MODEL_{id}", None)
    return id in lost or any(_holds(part.model_id, lost) for part in getattr(box, "children", ()))


def _why_not(cell: int, error: BaseException, losses: Losses) -> str:
    if package := missing_package(error):
        return needs("This page", package)
    stop = f"Cell {cell} of the notebook stops in the browser: {type(error).__name__}: {error}"
    return f"{needs('This page', losses.first)} {stop}" if losses.first else stop
