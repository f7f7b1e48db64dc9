"""Lab 3: deep oracles, a plain one that gets fooled, and the p-norm cone."""

from coneviz.lessons.labs import deep_oracles, p_norm
from coneviz.lessons.labs.exercise import Exercise
from coneviz.lessons.labs.lab import Lab
from coneviz.lessons.labs.minimise import minimise

EXERCISES = (
    Exercise(
        "row-scan",
        "A deep oracle for the orthant",
        defines="scan_rows",
        check=deep_oracles.check_rows,
        show=deep_oracles.show_rows,
        hints=[
            "`A @ x` holds the inner product of each row with $x$, and `norm(A, axis=1)` holds the "
            "length of each row. NumPy divides two such vectors entry by entry.",
            "`depths.argmax()` is the position of the greatest depth. The weights that pick row "
            "`i` alone are row `i` of the identity matrix, `np.eye(len(A))[i]`.",
        ],
    ),
    Exercise(
        "fooled-oracle",
        "A plain oracle that gets fooled",
        defines="plain_only",
        check=deep_oracles.check_plain,
        show=deep_oracles.show_plain,
        hints=[
            "`cone.lowest` takes $y = Ax$, and not $x$. The cut is `A.T @ lam`.",
            "The number that `lowest` gives is not the depth, since neither the cut nor $x$ has "
            "length 1. Divide $-\\langle d, x\\rangle$ by both lengths.",
        ],
    ),
    Exercise(
        "ray-scan",
        "A deep oracle for the second-order cone",
        defines="scan_rays",
        check=deep_oracles.check_rays,
        show=deep_oracles.show_rays,
        hints=[
            "The depth is the same formula as in the last exercise, for the cut "
            "`A.T @ ray(angle)`.",
            "`lab.minimise` finds the *least* value, and you want the greatest depth. So give it "
            "the function `lambda angle: -depth(angle)`.",
        ],
    ),
    Exercise(
        "p-norm-cone",
        "The p-norm cone",
        defines="PNormCone",
        check=p_norm.check_cone,
        show=p_norm.show_cone,
        hints=[
            "Solve $1/p + 1/q = 1$ for $q$. The dual is a cone of the same class, with `self.q` in "
            "the place of `p`.",
            "`norm(w, self.q)` is the $q$-norm of `w`. Put it at the end of `w` with `np.append`, "
            "and then divide all three entries by their ordinary `norm`.",
            "The number to minimise is $\\langle \\lambda, y\\rangle$, which is "
            "`self.ray(angle) @ y`.",
        ],
    ),
)


class OraclesLab(Lab):
    minimise = staticmethod(minimise)

    def __init__(self) -> None:
        super().__init__("lab_3_oracles_and_cones", EXERCISES)
