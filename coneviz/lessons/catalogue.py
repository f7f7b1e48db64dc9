"""Which class makes which dashboard, for whoever needs a page without its notebook."""

from importlib import import_module

from coneviz.basics.errors import InputError
from coneviz.course.contents import entry
from coneviz.widgets.page import Page

CLASSES = {
    "index": "landing.Landing",
    "playground": "playground.Playground",
    "01_cones_and_width": "cones.ConesAndWidth",
    "02_the_perceptron": "perceptron.Perceptron",
    "03_getting_nearly_feasible": "nearly_feasible.NearlyFeasible",
    "04_rescaling": "rescaling.Rescaling",
    "05_deep_against_plain": "deep_against_plain.DeepAgainstPlain",
    "06_building_deep_oracles": "deep_oracles.DeepOracles",
    "07_the_race": "race.TheRace",
    "08_after_the_paper": "after_the_paper.AfterThePaper",
}


def dashboard(name: str) -> Page:
    """A new dashboard at its default settings."""
    if entry(name).name not in CLASSES:
        raise InputError(f"The page {name!r} is written in code cells, and has no settings.")
    module, _, title = CLASSES[name].rpartition(".")
    page: Page = getattr(import_module(f"coneviz.lessons.{module}"), title)()
    return page
