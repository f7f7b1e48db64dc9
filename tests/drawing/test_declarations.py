"""Python and TypeScript declare the same fields for scenes, shapes and marks.

Python's declarations are written out as claims about TypeScript's, and its compiler checks them.
"""

import json
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest

from coneviz.drawing import marks, shapes
from coneviz.drawing.camera import Camera
from coneviz.methods.ellipsoid.scene import Ellipsoids
from coneviz.methods.function.scene import MOVES, Calls
from coneviz.methods.multirank.scene import Hulls
from coneviz.scenes.scene import Scene
from coneviz.trace.columns import EVIDENCE_KINDS, KINDS, PHASES
from coneviz.widgets.sketch import Handle

HEAD = """
import type {{ ChartSpec, Mark }} from "{root}/chart/marks";
import type {{ Camera }} from "{root}/draw/camera";
import type {{ Handle }} from "{root}/draw/handles";
import type {{ Shape }} from "{root}/draw/shapes";
import type {{ Ellipsoids }} from "{root}/methods/ellipsoid/shapes";
import type {{ Calls, MOVES }} from "{root}/methods/function/calls";
import type {{ Hulls }} from "{root}/methods/multirank/hulls";
import type {{ EVIDENCE, KINDS, PHASES, Scene }} from "{root}/run/scene";
import type {{ Table }} from "{root}/run/table";
type Differing<A, B> = Exclude<A, B> | Exclude<B, A>;
type None<Differing extends never> = Differing;
type Is<Found extends Wanted, Wanted> = Found;
type Numbers = Table | ArrayLike<number | null> | readonly ArrayLike<number>[];
"""
PLAIN = {str: "string", bool: "boolean", int: "number", float: "number"}


def one_of(names):
    return " | ".join(map(json.dumps, names)) or "never"


def claims(hint, there):
    """What must hold of the TypeScript type `there`, if it stands for the Python type `hint`."""
    origin, arguments = get_origin(hint), get_args(hint)
    present = [argument for argument in arguments if argument is not NoneType]
    if origin in (Union, UnionType) and len(present) == 1:
        yield from claims(present[0], there)
    elif is_dataclass(hint):
        yield from claims_of_class(hint, there)
    elif origin in (tuple, list, Sequence):
        if len(set(arguments) - {...}) == 1:
            yield from claims(arguments[0], f"NonNullable<{there}[number]>")
    elif origin is Literal:
        yield f"None<Differing<{there}, {one_of(arguments)}>>"
    elif hint in PLAIN:
        yield f"Is<{there}, {PLAIN[hint]}>"
    elif origin is not dict:
        assert origin in (np.ndarray, Union, UnionType) or "Array" in str(hint), hint
        yield f"Is<{there}, Numbers>"


def claims_of_class(declared, there):
    if kinds := {kind.kind: kind for kind in declared.__subclasses__()}:
        yield f'None<Differing<{there}["kind"], {one_of(kinds)}>>'
        for name, kind in kinds.items():
            yield from claims(kind, f'Omit<Extract<{there}, {{ kind: "{name}" }}>, "kind">')
        return
    names, hints = [field.name for field in fields(declared)], get_type_hints(declared)
    yield f"None<Differing<keyof {there}, {one_of(names)}>>"
    for name in names:
        yield from claims(hints[name], f'NonNullable<{there}["{name}"]>')


@pytest.fixture
def complaints(project_root, tmp_path):
    """The claims that the compiler refuses, each with its reason."""

    def check(claimed):
        frontend = project_root / "coneviz" / "frontend"
        lines = HEAD.format(root=frontend.as_posix()).splitlines()
        lines += [f"export type Claim{i} = {claim};" for i, claim in enumerate(claimed)]
        (tmp_path / "claims.ts").write_text("\n".join(lines), encoding="utf-8")
        settings = {
            "extends": str(project_root / "tsconfig.json"),
            "compilerOptions": {"noUnusedLocals": False},
            "include": ["claims.ts", (frontend / "assets.d.ts").as_posix()],
        }
        (tmp_path / "tsconfig.json").write_text(json.dumps(settings), encoding="utf-8")
        compiler = shutil.which("tsc", path=project_root / "node_modules" / ".bin")
        assert compiler, "TypeScript is not installed. Run `npm ci`."
        ran = subprocess.run([compiler], cwd=tmp_path, capture_output=True, text=True, check=False)
        found = re.split(r"\n(?=\S)", (ran.stdout + ran.stderr).strip()) if ran.returncode else []
        places = [re.match(r"claims\.ts\((\d+)", complaint) for complaint in found]
        return [
            f"{lines[int(place[1]) - 1] if place else ''}\n{complaint}"
            for place, complaint in zip(places, found, strict=True)
        ]

    return check


def test_both_languages_declare_the_same_fields(complaints):
    types = {Scene: "Scene", shapes.Shape: "Shape", marks.Plot: "ChartSpec"}
    types |= {Camera: "Camera", Handle: "Handle"}
    types |= {part: part.__name__ for part in (Ellipsoids, Hulls, Calls)}
    claimed = [claim for hint, there in types.items() for claim in claims(hint, there)]
    # A kind travels as its place in a list. Its name there is a part of its class's name.
    claimed += [
        *(
            f'Is<"{kind.__name__.lower()}", `${{string}}${{(typeof {names})[{code}]}}${{string}}`>'
            for names, kinds in (("KINDS", KINDS), ("EVIDENCE", EVIDENCE_KINDS))
            for code, kind in enumerate(kinds)
        ),
        f"Is<typeof PHASES, readonly {json.dumps([phase.value for phase in PHASES])}>",
        f"Is<typeof MOVES, readonly {json.dumps(MOVES)}>",
    ]
    assert not (found := complaints(claimed)), "\n".join(found)


def test_a_field_that_is_added_dropped_or_of_another_type_is_noticed(complaints):
    @dataclass
    class Drifted:
        azimuth: str
        elevation: float
        roll: float

    found = "\n".join(complaints(claims(Drifted, "Camera")))
    assert all(word in found for word in ("keyof Camera", '["roll"]', '["azimuth"]>, string'))
    assert '["elevation"]' not in found
