"""``coneviz prepare``: the lessons' experiments, computed before anyone asks for them."""

import shutil

from coneviz.course.contents import stock_course
from coneviz.store.disk_cache import SHELVES, prepared_folder
from coneviz.store.sharing import preparing


def prepare() -> None:
    """Compute the experiments that the lessons open with, when building an image."""
    from coneviz.lessons.catalogue import dashboard
    from coneviz.widgets.lesson import Lesson

    folder = prepared_folder()
    for shelf in range(SHELVES):
        shutil.rmtree(folder / str(shelf), ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "0").mkdir()  # Fails now, and not in silence, if the folder is not ours to write.
    with preparing():
        for entry in stock_course().pages:
            page = dashboard(entry.name)
            if not isinstance(page, Lesson):
                page.open()
                continue
            for name in page.steps:
                page.step(name)
            page.open()
            for name in page.steps:
                page.reach(name)
    sizes = [path.stat().st_size for path in folder.glob("*/*")]
    print(f"Prepared {len(sizes)} experiments, {sum(sizes) / 1e6:.1f} MB, in {folder}.")
