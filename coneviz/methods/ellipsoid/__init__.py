"""The entry of the ellipsoid method (Remark 5.1)."""

from collections.abc import Iterator

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.methods.ellipsoid.record import EllipsoidRecord
from coneviz.methods.ellipsoid.rules import EllipsoidRules
from coneviz.methods.ellipsoid.scene import follow_ellipsoid
from coneviz.solvers.ellipsoid import ellipsoid_method
from coneviz.solvers.events import Event
from coneviz.trace.method import Method, SceneData, Setup
from coneviz.trace.trace import Trace


class Ellipsoid(Method):
    name = "ellipsoid"
    record = EllipsoidRecord
    rules = EllipsoidRules

    def generate(self, setup: Setup) -> Iterator[Event]:
        return ellipsoid_method(setup.system)

    def numbers_per_event(self, n: int) -> int:
        return n * n

    def scene_data(self, trace: Trace, centers: Matrix, widths: Vector) -> SceneData:
        ellipsoids = follow_ellipsoid(trace, centers[0])
        return SceneData({"ellipsoids": ellipsoids}, scale=np.ones(len(trace)))
