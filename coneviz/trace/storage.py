"""The trace file: a ZIP archive of `.npy` arrays and one JSON header. Nothing is pickled.

`numpy.load` opens it too. Inner run i has the same members, under `inner/i/`.
"""

import io
import json
import math
import os
import zipfile
import zlib
from dataclasses import asdict
from tokenize import TokenError
from typing import Any, BinaryIO

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from coneviz.arrays import finite_array, number_between, whole_number
from coneviz.cones import Product, cone_named
from coneviz.errors import InputError
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem, Terms
from coneviz.solvers.events import Status, Stop
from coneviz.trace.columns import TYPES, check_columns
from coneviz.trace.trace import METHODS, Settings, Trace

FORMAT = "coneviz-trace"
VERSION = 1

_DAMAGE = (ValueError, TypeError, LookupError, EOFError, OverflowError, RuntimeError, SyntaxError)


class _UnsupportedError(InputError):
    """The file may well be whole, but cannot be opened here."""


def write(trace: Trace, file: BinaryIO) -> None:
    """Write the archive. The same trace gives the same bytes."""
    with zipfile.ZipFile(file, "w") as archive:
        _write_run(archive, "", trace)


def read(source: str | os.PathLike[str] | bytes, max_bytes: int) -> Trace:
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


def _write_run(archive: zipfile.ZipFile, folder: str, trace: Trace) -> None:
    problem, stop = trace.problem, trace.stop
    terms, certificate = problem.terms, stop.certificate
    header = {
        "format": FORMAT,
        "version": VERSION,
        "name": problem.name,
        "notes": problem.notes,
        "cones": [[cone.name, cone.size] for cone in problem.cone.factors],
        "terms": terms and {"names": terms.names, "caption": terms.caption},
        "settings": asdict(trace.settings),
        "status": stop.status,
        "message": stop.message,
        "certificate": certificate
        and {"residual": certificate.residual, "width_bound": certificate.width_bound},
        "inner_runs": len(trace._inner),
    }
    archive.writestr(zipfile.ZipInfo(f"{folder}header.json"), json.dumps(header, indent=1))
    arrays = {
        "A": problem.A,
        "terms_matrix": terms and terms.matrix,
        "terms_scale": terms and terms.scale,
        "solution": stop.x,
        "multiplier": certificate and certificate.multiplier,
        **trace._columns,
    }
    for name, array in arrays.items():
        if array is not None:
            member = zipfile.ZipInfo(f"{folder}{name}.npy")
            with archive.open(member, "w", force_zip64=True) as file:
                np.save(file, np.ascontiguousarray(array, TYPES.get(name, "<f8")))
    for index, inner in enumerate(trace._inner):
        _write_run(archive, f"inner/{index}/", inner)


def _read_run(archive: zipfile.ZipFile, folder: str) -> Trace:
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
        cones = [cone_named(name, size) for name, size in header["cones"]]
    except InputError as error:
        raise _UnsupportedError(f"The trace cannot be opened. {error}") from None
    problem = Problem(
        _array(archive.read(f"{folder}A.npy"), "<f8"),
        cones[0] if len(cones) == 1 else Product(*cones),
        name=str(header["name"]),
        notes=[str(note) for note in header["notes"]],
        terms=terms or None,
    )
    inner_count = 0 if folder else whole_number(header["inner_runs"], "inner_runs", 0)
    inner = [_read_run(archive, f"inner/{index}/") for index in range(inner_count)]
    columns = {
        name: _array(archive.read(f"{folder}{name}.npy"), dtype) for name, dtype in TYPES.items()
    }
    check_columns(columns, problem, inner_count)
    stop = _stop(header, problem, optional("solution"), optional("multiplier"))
    return Trace(problem, _settings(header["settings"]), columns, stop, inner)


def _settings(given: dict[str, Any]) -> Settings:
    if given["method"] not in METHODS:
        raise InputError(f"its method {given['method']!r} is unknown")
    sigma = number_between(given["sigma"], "its σ", 1e-100, 1)
    seed = whole_number(given["seed"], "its seed", 0)
    return Settings(given["method"], sigma, seed, str(given["oracle"]))


def _stop(header: dict[str, Any], problem: Problem, solution: Any, multiplier: Any) -> Stop:
    status, certificate = Status(header["status"]), None
    if status is Status.INFEASIBLE:
        figures = header["certificate"]
        multiplier = finite_array(multiplier, "its certificate", 1).reshape(problem.m)
        certificate = Certificate(
            multiplier, float(figures["residual"]), float(figures["width_bound"])
        )
    x = problem.point(solution) if status is Status.SOLVED else None
    return Stop(status, str(header["message"]), x, certificate)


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
