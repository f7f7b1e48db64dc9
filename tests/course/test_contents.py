"""A folder read as a course, and the links of its prose."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_markdown_cell

from coneviz.course import contents
from coneviz.course.contents import Course, Entry
from coneviz.course.prose import as_html, linked_files, with_live_links
from coneviz.server.notebooks import copy_notebooks
from tests.browser.harness import write_notebook
from tests.teach.courses import opened, own_lesson, stock_lesson


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "course"
    for name in ("index", "playground", "extend"):
        stock_lesson(folder, name)
    stock_lesson(folder, "04_rescaling", as_name="2 stretch")
    own_lesson(folder, as_name="10_last")
    write_notebook(folder / "notes.ipynb", new_markdown_cell("# Reading list"), "1 / 0")
    write_notebook(folder / "03_plain_sheet.ipynb")
    (folder / "later").mkdir()
    own_lesson(folder / "later", name="05_secret")
    own_lesson(folder, name="hidden", as_name=".hidden")
    return folder


def test_the_notebooks_decide_titles_numbers_and_order(folder):
    assert [(page.name, page.heading) for page in Course.read(folder).pages] == [
        ("index", "The re-scaled perceptron"),
        ("04_rescaling", "2. Rescaling and width growth"),
        ("03_plain_sheet", "3. Plain sheet"),
        ("09_mine", "10. My lesson"),
        ("notes", "Reading list"),
        ("playground", "Playground"),
        ("extend", "Extend the library"),
    ]


def test_a_page_takes_its_menu_neighbours_and_cards_from_the_folder(folder):
    lesson, landing = opened(folder, "04_rescaling"), opened(folder, "index")
    files = [page.file for page in Course.read(folder).pages]
    listed = lesson.header.course
    assert [page["file"] for page in listed["pages"]] == files
    assert [listed[side]["file"] for side in ("before", "page", "after")] == files[:3]
    assert 'href="2%20stretch.ipynb"' in landing.footer._repr_html_()
    cards = [(card["file"], card["picture"] is not None) for card in landing.cards.cards]
    assert cards == list(zip(files[1:], [True, False, False, False, True, True], strict=True))
    assert {step.page for step in lesson.steps.values()} == {"04_rescaling"}


def test_a_title_is_read_without_its_keyword_too(tmp_path):
    write_notebook(tmp_path / "09_a.ipynb", 'lesson = Lesson("09_a", "My title")')
    assert Course.read(tmp_path).pages[0].heading == "9. My title"


def test_an_edited_notebook_is_read_again(folder):
    assert Course.read(folder).entry("09_mine").title == "My lesson"
    own_lesson(folder, title="A longer title", as_name="10_last")
    assert Course.read(folder).entry("10_last").title == "A longer title"


@pytest.mark.parametrize(
    "content",
    [b"", b"[1]", b"{}", b"\xff\xfe", b'{"cells": [1], "metadata": {}}', b"[" * 99_999],
    ids=range(6),
)
def test_a_damaged_notebook_is_no_page(tmp_path, content):
    (tmp_path / "odd.ipynb").write_bytes(content)
    assert Course.read(tmp_path).pages == ()


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=5),
    lambda inner: st.dictionaries(st.sampled_from(["summary", "order", "name", "paper"]), inner),
    max_leaves=5,
)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(title=JSON, own=JSON, code=st.sampled_from(["Lesson(", "Lesson()", "Lesson(1, title=t)"]))
def test_no_metadata_breaks_the_menu(tmp_path_factory, title, own, code):
    folder, cells = tmp_path_factory.mktemp("odd"), [{"cell_type": "code", "source": code}]
    notebook = {"cells": cells, "metadata": {"title": title, "coneviz": own}}
    (folder / "odd.ipynb").write_text(json.dumps(notebook))
    (page,) = Course.read(folder).pages
    assert page.name == "odd" and all(isinstance(text, str) for text in page[:5])


def test_the_list_of_earlier_releases_is_the_stock_course():
    assert contents.entry("04_rescaling") == contents.PAGES[4]
    assert [page.number for page in contents.neighbours("04_rescaling")] == [3, 5]
    assert Entry("02_b", "B", "").heading == "2. B"


@pytest.mark.parametrize(
    ("markdown", "html"),
    [
        (
            "[lesson 4](04_rescaling.ipynb?state=1.a)",
            '<a href="2%20stretch.html?state=1.a">lesson 2</a>',
        ),
        ("[it][k]\n\n[k]: ./notes.ipynb", '<a href="notes.html">it</a>'),
        ("<a href='10_last.ipynb'>it</a>", "<a href='10_last.html'>it</a>"),
        ("[*next* week](05_secret.ipynb)", "<em>next</em> week"),
        ("[it](later/05_secret.ipynb) [too](absent.pdf)", "it too"),
        ("[it](https://example.edu/a.ipynb)", '<a href="https://example.edu/a.ipynb">it</a>'),
        ("[it](#tau) `[a](b.ipynb)`", '<a href="#tau">it</a> <code>[a](b.ipynb)</code>'),
    ],
)
def test_a_link_follows_its_page_or_becomes_text(folder, markdown, html):
    assert with_live_links(as_html(markdown), Course.read(folder), ".html") == f"<p>{html}</p>\n"


def test_only_linked_files_inside_the_folder_are_published(folder, tmp_path):
    names = ["a b.png", "later/é.csv", "raw.svg", "task.pdf", "comment.txt", "code.txt", ".env"]
    for path in (*(folder / name for name in (*names, "unlinked.txt")), tmp_path / "outside.txt"):
        path.write_text("x")
    (folder / "alias.txt").symlink_to(tmp_path / "outside.txt")
    (folder / "helper.py").write_text("")
    prose = (
        '## A\n![](a%20b.png) [x](later/é.csv#row) <img src="raw.svg"> <!-- [x](comment.txt) -->'
        " `[x](code.txt)` [x](.env) [x](../outside.txt) [x](alias.txt) [x](later) [x](%00)"
        f" [x]({tmp_path}/outside.txt) [x](%2F{tmp_path}/outside.txt) [x](later/05_secret.ipynb)"
        " ![](attachment:pasted.png)"
    )
    own_lesson(folder, prose, 'Explain("Read [this](task.pdf).")  # [x](comment.txt)', name="b")
    assert linked_files(Course.read(folder)) == set(names[:4])
    copied = copy_notebooks(tmp_path / "student", folder).new
    assert {name for name in copied if "ipynb" not in name} == {*names[:4], "helper.py"}
