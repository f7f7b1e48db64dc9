"""What the solver needs to know about a cone."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Hashable
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np

from coneviz.basics.arrays import Vector, whole_number
from coneviz.basics.errors import InputError

_BY_NAME: dict[str, type["Cone"]] = {}


class Cone(ABC):
    """A closed, pointed, convex cone K with an interior.

    A new cone gives `center` and `lowest`; also `dual` unless K* = K, and `dim` unless it is
    `size`. A `name` lets files refer to it. Whatever else its constructor takes, such as the p of
    a p-norm, are its parameters, which files keep. `coneviz.check_cone` tests the result.
    """

    name: ClassVar[str]

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = cls.__name__
        known = _BY_NAME.get(cls.name)
        if known is not None and known.__module__.startswith("coneviz.cones."):
            raise InputError(f"The name {cls.name!r} belongs to a built-in cone. Choose another.")
        _BY_NAME[cls.name] = cls

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        cone = super().__new__(cls)
        vars(cone)["_made_with"] = arguments, keywords
        return cone

    def __init__(self, size: int) -> None:
        self.size = whole_number(size, f"The size of {type(self).__name__}", least=1)

    @property
    def dim(self) -> int:
        """The length of a vector of K."""
        return self.size

    @property
    @abstractmethod
    def center(self) -> Vector:
        """The unit vector that lies deepest inside K (Definition 2.1)."""

    @abstractmethod
    def lowest(self, y: Vector) -> tuple[float, Vector]:
        """The least ⟨λ, y⟩ over the unit extreme rays λ of K*, and a λ that attains it."""

    @property
    def dual(self) -> "Cone":
        """K* = {λ : ⟨λ, y⟩ ≥ 0 for every y in K}."""
        return self

    @property
    def factors(self) -> tuple["Cone", ...]:
        """The cones that K is the product of."""
        return (self,)

    @property
    def width(self) -> float:
        """The radius of the largest ball in K whose centre is a unit vector."""
        return self.margin(self.center)

    def margin(self, y: Vector) -> float:
        """The distance from y to the boundary if y is in K, and negative if it is not."""
        return self.lowest(y)[0]

    def split(self, multiplier: Vector) -> list[Vector]:
        """Write a λ of K* as a sum of members of K*: of extreme rays, if the cone knows how."""
        return [multiplier]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        given = arguments_of(self)
        if given is None:
            return f"{type(self).__name__}({self.size})"
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in given.items())})"

    @property
    def _identity(self) -> object:
        return self.size, _hashable(arguments_of(self))


def arguments_of(cone: Cone) -> dict[str, Any] | None:
    """What the cone's constructor was given, with its defaults. None if that is the size alone."""
    constructor = type(cone).__init__
    if constructor.__module__.startswith("coneviz.cones."):
        return None
    arguments, keywords = vars(cone)["_made_with"]
    bound = inspect.signature(constructor).bind(cone, *arguments, **keywords)
    bound.apply_defaults()
    given: dict[str, Any] = {}
    for name, value in list(bound.arguments.items())[1:]:
        parameter = bound.signature.parameters[name]
        if parameter.kind is parameter.VAR_KEYWORD:
            given |= value
        elif parameter.kind is parameter.VAR_POSITIONAL:
            given |= {f"{name}[{index}]": each for index, each in enumerate(value)}
        elif not (callable(value) and value is parameter.default):  # That is part of the class.
            given[name] = value
    only = list(given.values())
    is_size = len(only) == 1 and isinstance(only[0], Integral) and only[0] == cone.size
    return None if is_size else given


def _hashable(value: object) -> object:
    if isinstance(value, np.ndarray):
        return _hashable(value.tolist())
    if isinstance(value, dict):
        return tuple((key, _hashable(item)) for key, item in value.items())
    if isinstance(value, list | tuple):
        return tuple(map(_hashable, value))
    return value if isinstance(value, Hashable) else id(value)


def cone_class(name: str) -> type[Cone]:
    """The kind of cone that a file calls `name`."""
    known = sorted(set(_BY_NAME) - {"product"})
    if name not in known:
        raise InputError(
            f"Unknown cone {name!r}. Use one of {', '.join(known)}; "
            "for a cone of your own, define its class first."
        )
    return _BY_NAME[name]


def cone_named(name: str, size: int) -> Cone:
    """The cone that a file gives by its name and size alone."""
    return cone_class(name)(size)
