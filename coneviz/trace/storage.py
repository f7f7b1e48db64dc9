"""The trace file: a ZIP archive of `.npy` arrays and one JSON header. Nothing is pickled.

`numpy.load` opens it too. Inner run i has the same members, under `inner/i/`.
"""

import io
import json
import math
import os
import time
import zipfile
import zlib
from contextlib import suppress
from dataclasses import asdict
from tokenize import TokenError
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from coneviz.basics.arrays import finite_array, number_between, whole_number
from coneviz.basics.errors import InputError
from coneviz.cones import Product
from coneviz.cones.stored import StoredCone, stored_form, with_defaults_noted
from coneviz.oracles.answers import Certificate, Proof
from coneviz.oracles.proof import measure, prove
from coneviz.problem import Origin, Problem, Terms
from coneviz.solvers.events import Status, Stop
from coneviz.solvers.verdicts import with_certificate
from coneviz.trace.columns import COLUMNS, Columns, check_columns, require_fit
from coneviz.trace.method import method_named
from coneviz.trace.settings import Listing, Settings

FORMAT = "coneviz-trace"
VERSION = 3
"""Version 3 adds a user's function and a cone's parameters. A trace with neither is written as
version 2, which earlier releases open too."""

_DAMAGE = (ValueError, TypeError, LookupError, EOFError, OverflowError, RuntimeError, SyntaxError)


class Run(NamedTuple):
    """What a trace is made of."""

    problem: Problem
    settings: Settings
    columns: Columns
    stop: Stop
    inner: list["Run"]


class _UnsupportedError(InputError):
    """The file may well be whole, but cannot be opened here."""


def write(run: Run, file: BinaryIO) -> None:
    """Write the archive. The same trace gives the same bytes."""
    with zipfile.ZipFile(file, "w") as archive:
        _write_run(archive, "", run)


def read(source: str | os.PathLike[str] | bytes, max_bytes: int) -> Run:
    """Read an archive, or say why not."""
    if not isinstance(source, str | bytes | os.PathLike):
        raise InputError(f"Expected a trace's path or its bytes, not {type(source).__name__}.")
    name = "The file" if isinstance(source, bytes) else os.fspath(source)
    try:
        with zipfile.ZipFile(
            io.BytesIO(source) if isinstance(source, bytes) else source
        ) as archive:
            size = sum(member.file_size for member in archive.infolist())
            # A run stops just past its limit, and the problem is extra.
            if size > 1.25 * max_bytes:
                raise _UnsupportedError(
                    f"{name} unpacks to {size / 2**20:,.0f} MB, over the limit of "
                    f"{max_bytes / 2**20:,.0f} MB. Open it with Trace.load(path, max_bytes=…)."
                )
            return _read_run(archive, "")
    except _UnsupportedError:
        raise
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror or error}. Check the path."
        ) from None
    except (zipfile.BadZipFile, zlib.error, TokenError, *_DAMAGE) as error:
        raise InputError(
            f"{name} is not a coneviz trace, or is damaged ({str(error).rstrip('.')}). "
            "Save it again, with `coneviz solve --trace FILE` or `trace.save`."
        ) from None


def _write_run(archive: zipfile.ZipFile, folder: str, run: Run) -> None:
    problem, stop = run.problem, run.stop
    terms, certificate = problem.terms, stop.certificate
    cones = [stored_form(cone) for cone in problem.cone.factors]
    settings = {name: value for name, value in asdict(run.settings).items() if value != ()}
    is_newest = run.settings.source or any(cone.parameters is not None for cone in cones)
    header = {
        "format": FORMAT,
        "version": VERSION if is_newest else 2,
        "name": problem.name,
        "notes": problem.notes,
        "cones": [cone[:2] if cone.parameters is None else cone for cone in cones],
        "terms": terms and {"names": terms.names, "caption": terms.caption},
        "origin": problem.origin.as_json(),
        "settings": settings,
        "status": stop.status,
        "message": stop.message,
        "certificate": certificate and _figures(certificate),
        "inner_runs": len(run.inner),
    }
    archive.writestr(zipfile.ZipInfo(f"{folder}header.json"), json.dumps(header, indent=1))
    arrays: dict[str, Any] = {
        "A": problem.A,
        "terms_matrix": terms and terms.matrix,
        "terms_scale": terms and terms.scale,
        "solution": stop.x,
        "multiplier": certificate and certificate.multiplier,
        **run.columns,
    }
    own = method_named(run.settings.method).record.COLUMNS
    types = {name: column.dtype for name, column in {**COLUMNS, **own}.items()}
    for name, array in arrays.items():
        if array is not None and (np.size(array) or name not in own):
            member = zipfile.ZipInfo(f"{folder}{name}.npy")
            with archive.open(member, "w", force_zip64=True) as file:
                np.save(file, np.ascontiguousarray(array, types.get(name, "<f8")))
    for index, inner in enumerate(run.inner):
        _write_run(archive, f"inner/{index}/", inner)


def _figures(certificate: Certificate) -> dict[str, Any]:
    """Whole numbers are written in hexadecimal, which has no limit on their length."""
    exact = certificate.exact if isinstance(certificate, Proof) else ()
    return {
        "proved": certificate.proved,
        "residual": certificate.residual,
        "width_bound": certificate.width_bound,
        "exact": [f"{number:x}" for number in exact],
    }


def _read_run(archive: zipfile.ZipFile, folder: str) -> Run:
    header = json.loads(archive.read(f"{folder}header.json"))
    if header["format"] != FORMAT:
        raise InputError("its header names another format")
    if whole_number(header["version"], "its version", 1) > VERSION:
        raise _UnsupportedError(
            f"The trace has format version {header['version']}, and this coneviz reads up to "
            f"{VERSION}. Install a newer coneviz."
        )

    def optional(name: str) -> NDArray[Any] | None:
        try:
            return _array(archive.read(f"{folder}{name}.npy"), "<f8")
        except KeyError:
            return None

    terms = header["terms"] and Terms(
        tuple(header["terms"]["names"]),
        optional("terms_matrix"),
        optional("terms_scale"),
        header["terms"]["caption"],
    )
    try:
        forms = [StoredCone(*form) for form in header["cones"]]
        cones = [form.rebuilt() for form in forms]
    except InputError as error:
        raise _UnsupportedError(f"The trace cannot be opened. {error}") from None
    A = _array(archive.read(f"{folder}A.npy"), "<f8")
    problem = Problem(
        A,
        cones[0] if len(cones) == 1 else Product(*cones),
        name=str(header["name"]),
        notes=with_defaults_noted(
            [str(note) for note in header["notes"]], zip(forms, cones, strict=True)
        ),
        terms=terms or None,
        origin=Origin.from_json(header["origin"], len(A)) if "origin" in header else None,
    )
    inner_count = 0 if folder else whole_number(header["inner_runs"], "inner_runs", 0)
    inner = [_read_run(archive, f"inner/{index}/") for index in range(inner_count)]
    settings = _settings(header["settings"])
    record = method_named(settings.method).record
    columns, members = {}, set(archive.namelist())
    for name, column in {**COLUMNS, **record.COLUMNS}.items():
        shape = column.shape(problem.n)
        if name in record.COLUMNS and f"{folder}{name}.npy" not in members:
            columns[name] = np.zeros((0, *shape), column.dtype)
        else:
            columns[name] = _array(archive.read(f"{folder}{name}.npy"), column.dtype)
        require_fit(columns[name].ndim and columns[name].shape[1:] == shape, name)
    check_columns(columns, problem, inner_count)
    record(columns, settings).check()
    stop = _stop(header, problem, optional("solution"), optional("multiplier"))
    return Run(problem, settings, columns, stop, inner)


def _settings(given: dict[str, Any]) -> Settings:
    name = given["method"]
    try:
        method_named(name)
    except KeyError:
        raise InputError(f"its method {name!r} is unknown") from None
    sigma = number_between(given["sigma"], "its σ", 1e-100, 1)
    seed = whole_number(given["seed"], "its seed", 0)
    source = tuple(_listing(**each) for each in given.get("source", ()))
    return Settings(name, sigma, seed, str(given["oracle"]), source)


def _listing(name: object, first_line: object, lines: object) -> Listing:
    if not isinstance(name, str) or not (name.isidentifier() or name == "<lambda>"):
        raise InputError("the name of its function is not a name")
    if not isinstance(lines, list) or not all(isinstance(line, str) for line in lines):
        raise InputError("its source is not a list of lines")
    return Listing(name, whole_number(first_line, "its first line", 0), tuple(lines))


def _stop(header: dict[str, Any], problem: Problem, solution: Any, multiplier: Any) -> Stop:
    """The outcome as the file states it. Whether its parts agree is for `verify`."""
    x = None if solution is None else problem.point(solution)
    stop = Stop(Status(header["status"]), str(header["message"]), x)
    if multiplier is None:
        return stop
    multiplier = finite_array(multiplier, "its certificate", 1).reshape(problem.m)
    figures = header["certificate"] or {"residual": 1, "width_bound": 1}
    certificate = Certificate(multiplier, float(figures["residual"]), float(figures["width_bound"]))
    if figures.get("proved"):
        exact = [int(digits, 16) for digits in figures.get("exact", ())]
        return stop._replace(certificate=Proof.of(multiplier, certificate.residual, exact))
    if header["version"] == 1 and stop.status is Status.INFEASIBLE:
        return _reconsidered(stop, problem, certificate)
    return stop._replace(certificate=certificate)


def _reconsidered(stop: Stop, problem: Problem, certificate: Certificate) -> Stop:
    """Version 1 said "no x" of any small residual. That stands only if λ can be made a proof."""
    with suppress(ArithmeticError, np.linalg.LinAlgError), np.errstate(all="raise", under="ignore"):
        proof = prove(problem, certificate.multiplier, time.monotonic() + 5)
        if proof is not None and np.array_equal(proof.multiplier, certificate.multiplier):
            proof = Proof.of(proof.multiplier, certificate.residual, proof.exact)
            return stop._replace(certificate=proof)
        bound = measure(problem, certificate.multiplier).width_bound
        certificate = certificate._replace(width_bound=max(bound, certificate.width_bound))
    return with_certificate(problem, certificate)


def _array(data: bytes, dtype: str) -> NDArray[Any]:
    """A read-only view of a `.npy` file. The shape that it declares allocates nothing."""
    file = io.BytesIO(data)
    if npy.read_magic(file) != (1, 0):
        raise InputError("an array has an unknown layout")
    shape, by_columns, found = npy.read_array_header_1_0(file)
    if found != dtype or math.prod(shape) * found.itemsize != len(data) - file.tell():
        raise InputError("an array has the wrong type or length")
    flat = np.frombuffer(data, dtype, offset=file.tell())
    return flat.reshape(shape, order="F" if by_columns else "C")
