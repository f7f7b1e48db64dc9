"""``coneviz examples``."""

from coneviz.examples import EXAMPLES


def examples() -> None:
    """List the named examples."""
    rows = [("Name", "Unknowns", "Cone", "Width", "What it is")]
    for item in EXAMPLES.values():
        width = f"{item.default_width:g}" if item.feasible else "0"
        cone = item.cone.replace("_", "-")
        rows.append((item.name, str(item.dimension), cone, width, item.title))
    rooms = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, rooms)).rstrip())
    print("\nSolve one with: coneviz solve needle --width 1e-6")
