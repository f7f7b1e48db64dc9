"""The downloads of a live site. The real pip and npm fetch made-up packages from a folder."""

import hashlib
import importlib.metadata
import importlib.util
import io
import tarfile
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from packaging.requirements import Requirement

from coneviz.basics.errors import InputError
from coneviz.site import downloads


def package_of(path):
    return downloads.Package(path.name, "MIT", hashlib.sha256(path.read_bytes()).hexdigest())


def write_wheel(folder, code):
    path = folder / "tiny-1.0-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        wheel.writestr("tiny.py", code)
        wheel.writestr(
            "tiny-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: tiny\nVersion: 1.0"
        )
        wheel.writestr("tiny-1.0.dist-info/WHEEL", "Wheel-Version: 1.0")
    return path


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CONEVIZ_CACHE", str(tmp_path / "my cache"))
    return tmp_path / "my cache"


@pytest.fixture
def published(tmp_path, monkeypatch, cache):
    """The only wheel that a site needs, in the only place where pip is set to look."""
    wheel = write_wheel(tmp_path, "x = 1")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    monkeypatch.setattr(downloads, "WHEELS", (package_of(wheel),))
    return wheel


def test_the_pins_are_within_the_projects_ranges(project_root):
    project = tomllib.loads((project_root / "pyproject.toml").read_text(encoding="utf-8"))
    ranges = {r.name: r.specifier for r in map(Requirement, project["project"]["dependencies"])}
    pins = {package.name: package.version for package in downloads.WHEELS}
    assert set(pins) - set(ranges) == {"et_xmlfile", "psygnal", "typing_extensions"}
    assert [name for name in pins.keys() & ranges if pins[name] not in ranges[name]] == []


@pytest.mark.slow
def test_two_exports_at_once_mend_the_cache_and_later_ones_download_nothing(published, cache):
    cache.mkdir()
    (cache / published.name).write_bytes(published.read_bytes()[:100])
    with ThreadPoolExecutor() as pool:
        found = list(pool.map(downloads.wheels, [print, print]))
    assert found == [{"tiny": cache / published.name}] * 2
    assert [path.read_bytes() for path in cache.iterdir()] == [published.read_bytes()]
    published.unlink()
    assert downloads.wheels(pytest.fail) == found[0]


@pytest.mark.slow
def test_a_file_with_another_hash_is_refused(published, cache):
    write_wheel(published.parent, "x = 2")
    with pytest.raises(InputError, match=r"tiny 1\.0 is not the file that its makers published"):
        downloads.wheels(print)
    assert list(cache.iterdir()) == []


@pytest.mark.slow
def test_a_failed_download_gives_the_clients_own_words(published):
    published.unlink()
    with pytest.raises(InputError, match=r"(?s)pip could not download tiny.*No matching distrib"):
        downloads.wheels(print)


def test_a_cache_that_cannot_be_made_is_explained(cache):
    cache.write_text("a file")
    with pytest.raises(InputError, match="Set the variable CONEVIZ_CACHE"):
        downloads.wheels(print)


def test_unpacked_files_are_mended_from_the_archive(cache, monkeypatch):
    cache.mkdir()
    with tarfile.open(archive := cache / "pyodide-1.0.tgz", "w:gz") as members:
        for name in ("a.mjs", "b.wasm"):
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(name)
            members.addfile(member, io.BytesIO(name.encode()))
    monkeypatch.setattr(downloads, "PYODIDE", package_of(archive))
    folder = downloads.pyodide_folder(pytest.fail)
    (folder / "a.mjs").unlink()
    (folder / "b.wasm").write_text("b.wasn")
    assert downloads.pyodide_folder(pytest.fail) == folder
    assert {p.name: p.read_text() for p in folder.iterdir()} == {n: n for n in ("a.mjs", "b.wasm")}


@pytest.mark.install
def test_pyodide_arrives_with_neither_node_nor_pip(cache, monkeypatch):
    monkeypatch.setenv("PATH", str(cache))
    find_spec = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *a: None if name == "pip" else find_spec(name, *a)
    )
    folder = downloads.pyodide_folder(print)
    assert (folder / "pyodide.asm.wasm").read_bytes().startswith(b"\0asm")
    assert f'"version": "{downloads.PYODIDE_VERSION}"' in (folder / "package.json").read_text()


@pytest.mark.install
def test_the_notices_agree_with_the_real_wheels():
    for name, path in downloads.wheels(print).items():
        with zipfile.ZipFile(path) as wheel:
            (info,) = (p for p in zipfile.Path(wheel).iterdir() if p.name.endswith(".dist-info"))
            metadata = importlib.metadata.PathDistribution(info).metadata
            assert any("LICEN" in file for file in wheel.namelist() if file.startswith(info.name))
        licence = metadata.get("License-Expression", "")
        assert f"\n{name} {metadata['Version']}: {licence}" in downloads.notices()
