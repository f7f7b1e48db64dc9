"""The stock pages, for whoever needs one without its notebook."""

from importlib import import_module

from coneviz.course.contents import stock_course
from coneviz.widgets.page import Page


def dashboard(name: str) -> Page:
    """A new dashboard at its default settings, of the class that the stock notebook imports."""
    stock = stock_course()
    ((module, title),) = stock.notebook(stock.entry(name)).imported
    page: Page = getattr(import_module(module), title)()
    return page
