"""The settings of a dashboard. They are plain objects: one `Bar` widget shows a whole row."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar, Generic, TypeVar

from coneviz.basics.errors import InputError

T = TypeVar("T")


class Setting(Generic[T]):
    """A named JSON value that links restore. `check` cleans a value, or raises `InputError`.

    It goes back to its `default` when one of the settings in `per` changes. A default that depends
    on those is a function.
    """

    def __init__(
        self, name: str, default: Any, check: Callable[[Any], T], per: Sequence["Setting[Any]"] = ()
    ) -> None:
        self.name, self.check, self.per = name, check, per
        self.listeners: list[Callable[[Setting[Any]], None]] = []
        self._default = default
        self._value = check(self.default)

    @property
    def default(self) -> Any:
        return self._default() if callable(self._default) else self._default

    def reset(self) -> None:
        """A default that no longer fits is left for a watcher to replace."""
        with suppress(InputError):
            self.value = self.default

    @property
    def value(self) -> T:
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        value = self.check(value)
        if value != self._value:
            self._value = value
            for listener in self.listeners:
                listener(self)


class Control(Setting[T]):
    """A setting that the reader can see and change."""

    kind: ClassVar[str]

    def __init__(self, name: str, label: str, default: T, check: Callable[[Any], T]) -> None:
        self.label = label
        self.rows: list[Callable[[], None]] = []
        self._enabled = True
        self._visible = True
        super().__init__(name, default, check)

    @property
    def enabled(self) -> bool:
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._enabled = bool(enabled)
        self.refresh()

    @property
    def visible(self) -> bool:
        return self._visible

    @visible.setter
    def visible(self, visible: bool) -> None:
        self._visible = bool(visible)
        self.refresh()

    def refresh(self) -> None:
        """Redraw the control in every row that shows it."""
        for redraw in self.rows:
            redraw()

    def form(self) -> dict[str, Any]:
        """What the browser needs to build this control."""
        return {"kind": self.kind, "label": self.label}

    def _refusal(self, value: object, wanted: str) -> InputError:
        return InputError(f"“{self.label}” must be {wanted}, not {value!r:.40}.")


class Choice(Control[T]):
    """One of a few values, each with a label: a segmented switch if they fit, or else a menu."""

    kind = "choice"
    as_menu = False
    """Set this where a switch would fit, but its row is short of room."""

    def __init__(self, name: str, label: str, options: Mapping[T, str], default: T) -> None:
        self._options = dict(options)
        super().__init__(name, label, default, self._member)

    @property
    def options(self) -> Mapping[T, str]:
        return self._options

    @options.setter
    def options(self, options: Mapping[T, str]) -> None:
        self._options = dict(options)
        if self.value not in self._options:
            self.value = next(iter(self._options))
        self.refresh()

    def form(self) -> dict[str, Any]:
        options = [list(option) for option in self._options.items()]
        return {**super().form(), "options": options, "menu": self.as_menu}

    def _member(self, value: object) -> T:
        for option in self._options:
            if option == value and isinstance(option, bool) == isinstance(value, bool):
                return option
        raise self._refusal(value, "one of " + ", ".join(map(str, self._options)))


class Slider(Control[float]):
    """A number from `low` to `high`. With `log`, `step` is measured in powers of ten."""

    kind = "slider"

    def __init__(
        self,
        name: str,
        label: str,
        low: float,
        high: float,
        default: float,
        *,
        step: float | None = None,
        log: bool = False,
        unit: str = "",
    ) -> None:
        self.low, self.high, self.log, self.unit = low, high, log, unit
        self.step = step or (0.1 if log else (high - low) / 100)
        super().__init__(name, label, default, self._in_range)

    def form(self) -> dict[str, Any]:
        scale = {"low": self.low, "high": self.high, "step": self.step, "log": self.log}
        return {**super().form(), **scale, "unit": self.unit}

    def _in_range(self, value: Any) -> float:
        if not _is_number(value) or not self.low <= value <= self.high:
            raise self._refusal(value, f"a number from {self.low:g} to {self.high:g}")
        return float(value)


class Seed(Control[int]):
    """The seed of a run's random choices, with a button for the next one."""

    kind = "seed"
    LARGEST = 999_999

    def __init__(self, name: str, label: str, default: int) -> None:
        super().__init__(name, label, default, self._whole)

    def form(self) -> dict[str, Any]:
        return {**super().form(), "high": self.LARGEST}

    def _whole(self, value: Any) -> int:
        if not _is_number(value) or value != int(value) or not 0 <= value <= self.LARGEST:
            raise self._refusal(value, f"a whole number from 0 to {self.LARGEST:,}")
        return int(value)


class Toggle(Control[bool]):
    """On or off."""

    kind = "toggle"

    def __init__(self, name: str, label: str, default: bool = False) -> None:
        super().__init__(name, label, default, self._on_or_off)

    def _on_or_off(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise self._refusal(value, "true or false")
        return value


class Button(Control[None]):
    """Calls `action` when pressed. It has no value, so a link can only hide it."""

    kind = "button"

    def __init__(
        self, name: str, label: str, action: Callable[[], object], primary: bool = False
    ) -> None:
        self.action = action
        self.primary = primary
        super().__init__(name, label, None, lambda _: None)

    def form(self) -> dict[str, Any]:
        return {**super().form(), "primary": self.primary}


class Menu(Button):
    """A button that drops a list of actions, each under its label."""

    kind = "menu"

    def __init__(self, name: str, label: str, actions: Mapping[str, Callable[[], object]]) -> None:
        self.actions = dict(actions)
        super().__init__(name, label, lambda: None)

    def form(self) -> dict[str, Any]:
        return {**super().form(), "items": list(self.actions)}


def numbers(shape: int | Sequence[int | None]) -> Callable[[Any], Any]:
    """A check for nested lists of finite numbers. `None` in `shape` allows any length."""
    lengths = (shape,) if isinstance(shape, int) else tuple(shape)

    def check(value: Any, level: int = 0) -> Any:
        value = value.tolist() if hasattr(value, "tolist") else value
        if level == len(lengths):
            if _is_number(value):
                return float(value)
        elif isinstance(value, list | tuple) and lengths[level] in (None, len(value)):
            return [check(item, level + 1) for item in value]
        size = " × ".join("any" if length is None else str(length) for length in lengths)
        raise InputError(f"Expected a list of finite numbers of size {size}.")

    return check


def one_of(*allowed: T) -> Callable[[Any], T]:
    """A check for one of a few values."""
    return Choice("", "That value", dict.fromkeys(allowed, ""), allowed[0]).check


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


CONES = {"orthant": "Orthant", "second_order": "Second-order", "semidefinite": "Semidefinite"}
METHODS = {
    "rescaled": "Re-scaled",
    "classical": "Classical",
    "ellipsoid": "Ellipsoid",
    "multirank": "Multi-rank",
}
ORACLES = {
    "auto": "Automatic",
    "rows": "Row scan",
    "newton": "Newton projection",
    "eigenvalue": "Eigenvalue test",
    "projection": "Solver projection",
    "nested": "Nested perceptron",
    "plain": "Plain (no guarantee)",
}


def cone(default: str = "orthant", product: bool = False, *, name: str = "cone") -> Choice[str]:
    """The type of the cone K."""
    return Choice(name, "Cone", CONES | {"product": "Product"} if product else CONES, default)


def dimension(default: int = 2, *, name: str = "dimension") -> Choice[int]:
    """The number of unknowns."""
    return Choice(name, "Space", {2: "2D", 3: "3D"}, default)


def example(titles: Mapping[str, str], default: str, *, name: str = "example") -> Choice[str]:
    """A named problem."""
    return Choice(name, "Example", titles, default)


def width(
    default: float = 1e-4, low: float = 1e-8, high: float = 1e-1, *, name: str = "width"
) -> Slider:
    """The width τ of F, on a log scale."""
    return Slider(name, "Width", low, high, default, log=True)


def sigma(paper: bool = True, *, default: float = 1 / 8, name: str = "sigma") -> Choice[Any]:
    """The threshold σ: a fraction, or "paper" for 1/(32n)."""
    options: dict[float | str, str] = {1 / 4: "1/4", 1 / 8: "1/8", 1 / 16: "1/16"}
    if paper:
        options["paper"] = "1/(32n)"
    return Choice(name, "σ", options, default)


def oracle(names: Sequence[str] = tuple(ORACLES), *, name: str = "oracle") -> Choice[str]:
    """The deep oracle. The first of `names` is the default."""
    return Choice(name, "Oracle", {key: ORACLES[key] for key in names}, names[0])


def method(names: Sequence[str] = tuple(METHODS), *, name: str = "method") -> Choice[str]:
    """The algorithm. The first of `names` is the default."""
    return Choice(name, "Method", {key: METHODS[key] for key in names}, names[0])


def seed(default: int = 0, *, name: str = "seed") -> Seed:
    """The seed of the run."""
    return Seed(name, "Seed", default)
