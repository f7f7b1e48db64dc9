"""How a run was set up."""

from dataclasses import dataclass

METHODS = ("rescaled", "classical", "ellipsoid", "multirank")


@dataclass(frozen=True)
class Settings:
    """What a run was started with. A user's own function is the oracle "custom"."""

    method: str
    sigma: float
    seed: int
    oracle: str
