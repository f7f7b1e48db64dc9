"""The files of a live site's Python. The browser tests run them."""

from coneviz.site import bytecode, downloads
from coneviz.site.live import remove_earlier_python


def test_only_an_earlier_exports_own_files_are_removed(tmp_path):
    earlier = ["coneviz-0123456789ab.pack", "site-0123456789ab.js", "pyodide-1.0/pyodide.js"]
    others = ["coneviz-ba9876543210.pack", "notes.js", "my-examples.pack", "pyodide-1.0/mine.txt"]
    paths = [tmp_path / "python" / name for name in (*others, *earlier)]
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    remove_earlier_python(tmp_path, keep={paths[0]})
    assert [path for path in paths if path.exists()] == paths[: len(others)]


def test_without_a_node_that_works_the_sources_stay_whole_and_the_export_says_so(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(downloads, "node", lambda _: str(tmp_path / "no-node"))
    files, said = {"packages/one.py": b"x = 1"}, []
    compiled = bytecode.compiled(tmp_path, files, said.append)
    assert bytecode.with_bytecode(files, compiled) == files
    assert "could not be compiled" in said[0]
