"""The course's one glossary. In any Markdown, `[$F$](#F)` is a link to the term "F"."""

from typing import NamedTuple


class Term(NamedTuple):
    """`title` is plain text, and `meaning` is Markdown that a newcomer can follow.

    A term with a `role` of the palette has that colour. It lights up the shapes and marks of that
    role, or only those among them whose label or id is in `only`.
    """

    title: str
    meaning: str
    role: str = ""
    only: tuple[str, ...] = ()


GLOSSARY = {
    # Lesson 1
    "constraint": Term("Constraint", "One condition that the unknowns must satisfy."),
    "convex": Term("Convex", "With any two of its points, the set has the segment between them."),
    "x": Term("The point x", "Our guess at a solution: a list of $n$ unknowns, or an arrow.", "x"),
    "inner-product": Term(
        "Inner product ⟨a, x⟩",
        "Multiply matching entries and add: $a_1x_1 + a_2x_2 + \\dots$ It is positive when the "
        "arrows $a$ and $x$ make an angle below $90°$, zero at $90°$, and negative beyond.",
    ),
    "norm": Term(
        "Length, or norm, ‖x‖", "$\\Vert x\\Vert = \\sqrt{x_1^2 + x_2^2 + \\dots}$, by Pythagoras."
    ),
    "unit": Term("Unit vector", "A vector of length 1. It says which way, and not how far."),
    "cone": Term(
        "Cone",
        "A set made of whole rays from the origin: with $x$ it holds $2x$, $x/2$ and every other "
        "positive multiple. Ours are also convex.",
        "cone",
    ),
    "F": Term(
        "F, the feasibility cone",
        "All $x$ that satisfy every constraint. A solution is a point in the interior of $F$.",
        "cone",
    ),
    "row": Term(
        "Row",
        "The coefficients of one constraint $\\langle a, x\\rangle \\ge 0$, drawn as an arrow. "
        "It stands at a right angle to its hyperplane, and points to the allowed side.",
    ),
    "a1": Term("The row a₁", "The coefficients of the first constraint, as an arrow.", "block0"),
    "a2": Term("The row a₂", "The coefficients of the second constraint, as an arrow.", "block1"),
    "a3": Term("The row a₃", "The coefficients of the third constraint, as an arrow.", "block2"),
    "hyperplane": Term(
        "Hyperplane",
        "Where a linear constraint just holds: $\\langle a, x\\rangle = 0$. It is a line in the "
        "plane, and a plane in space. It divides space into two half-spaces.",
    ),
    "normal": Term(
        "Normal", "A vector at a right angle to a hyperplane. Ours point to the allowed side."
    ),
    "A": Term(
        "The matrix A",
        "The rows $a_1, a_2, \\dots$ stacked into a table. $Ax$ is the list of the inner products "
        "$\\langle a_1, x\\rangle, \\langle a_2, x\\rangle, \\dots$",
    ),
    "K": Term(
        "K, the cone of the constraints",
        "The allowed values of the vector $Ax$: $x$ is in $F$ when $Ax$ is in $K$.",
        "stretch",
    ),
    "orthant": Term(
        "Orthant", "The vectors with no negative entry. With this $K$, $F$ has flat faces."
    ),
    "second-order": Term(
        "Second-order cone",
        "The round cone of the vectors whose last entry is at least the length of the rest.",
    ),
    "semidefinite": Term(
        "Positive semidefinite",
        "A symmetric matrix $X$ with $v^\\top Xv \\ge 0$ for every vector $v$, written "
        "$X \\succeq 0$. These matrices form a convex cone.",
    ),
    "frobenius": Term(
        "Frobenius norm ‖X‖",
        "The length of a matrix: the square root of the sum of the squares of all its entries.",
    ),
    "block": Term(
        "Block",
        "The rows of $A$ that make up one conic constraint. With several blocks, $K$ is the "
        "*product* of their cones: each constraint must hold.",
    ),
    "ball": Term(
        "The ball",
        "The largest ball inside $F$ whose centre is at distance 1 from the origin.",
        "ball",
    ),
    "tau": Term(
        "The width τ (tau)",
        "The radius of the largest ball inside $F$ whose centre is at distance 1 from the origin. "
        "It is near 0 for a needle, and 1 for a half-space.",
        "ball",
    ),
    "centre": Term(
        "The centre z̄ (z bar)",
        "The centre of the largest ball: the unit vector that lies deepest inside $F$.",
        "ball",
        ("z̄",),
    ),
    "cut": Term(
        "A cut d",
        "A vector with $\\langle d, x\\rangle \\ge 0$ for every $x$ in $F$. Its hyperplane has all "
        "of $F$ on one side, so the other side can be ruled out.",
        "cut",
    ),
    "dual": Term(
        "F*, the dual cone", "All the cuts of $F$. The thinner $F$ is, the wider $F^*$ is.", "dual"
    ),
    "extreme-ray": Term(
        "Extreme ray",
        "An edge of a cone: a vector in it that is not the sum of two with other directions. A "
        "pyramid has a few, and a round cone has a whole circle of them.",
    ),
    "lambda": Term(
        "The weights λ (lambda)",
        "One weight for each row. They combine the rows into $A^\\top\\lambda = \\lambda_1a_1 + "
        "\\lambda_2a_2 + \\dots$, which is a cut whenever $\\lambda$ is in $K^*$, the dual cone of "
        "$K$. For our three cones, $K^* = K$.",
    ),
    # Lesson 2
    "oracle": Term(
        "Separation oracle",
        "A routine that is shown $x$, and either accepts it or gives a cut against it.",
    ),
    "height": Term(
        "Height ⟨x, z̄⟩",
        "How far $x$ reaches in the direction of the centre $\\bar z$. In a picture of an upright "
        "cone, it is how high $x$ is.",
        "ball",
    ),
    "alignment": Term(
        "Alignment",
        "The cosine of the angle between $x$ and the centre: $\\langle x, \\bar z\\rangle/\\Vert "
        "x\\Vert$. It is 1 along the centre, 0 across it, and $-1$ opposite it.",
    ),
    # Lesson 3
    "search": Term(
        "Search (the paper's Step 2)", "Run the perceptron, for at most $1/\\sigma^2$ updates."
    ),
    "aim": Term(
        "Aim (the paper's Step 4)",
        "From a random start, project $x$ onto the hyperplane of one deep cut after another, "
        "until it is near-feasible.",
    ),
    "rescale": Term(
        "Rescale (the paper's Step 6)",
        "Change coordinates so that lengths along Aim's $x$ are halved. That tends to widen $F$.",
    ),
    "depth-of-x": Term(
        "Depth",
        "How far $x$, scaled to length 1, lies behind the hyperplane of a unit cut $d$: "
        "$-\\langle d, x\\rangle/\\Vert x\\Vert$. The picture shows the deepest extreme cut.",
        "ink",
        ("depth",),
    ),
    "projection": Term(
        "Projection", "The nearest point of a set. The way to it meets the set at a right angle."
    ),
    "sigma": Term(
        "The threshold σ (sigma)", "A small number that says how deep a cut must be to count."
    ),
    "deep-cut": Term(
        "Deep cut",
        "A unit cut $d$ that $x$ violates by a clear margin: "
        "$\\langle d, x\\rangle \\le -\\sigma\\Vert x\\Vert$.",
        "cut",
    ),
    "nearly-feasible": Term(
        "Near-feasible",
        "No extreme cut is deeper than $\\sigma$: $\\langle d, x\\rangle \\ge -\\sigma\\Vert "
        "x\\Vert$ for the unit normal $d$ of each hyperplane that bounds $F$.",
        "near",
    ),
    # Lesson 4
    "x-bar": Term("The direction x̄ (x bar)", "The unit vector along which we squeeze.", "x"),
    "F-hat": Term("F̂ (F hat)", "The cone $F$ after the squeeze. A hat means *after*.", "cone"),
    "t": Term(
        "A hyperplane's number t",
        "$t = \\langle d, \\bar x\\rangle$, for its unit normal $d$. It is positive if "
        "$\\bar x$ satisfies this constraint, and minus the depth if $\\bar x$ violates it.",
        "cut",
    ),
    "z-hat": Term(
        "The point ẑ (z hat)",
        "Where the squeeze sends $\\bar z + \\tau\\bar x$, the point of the ball that is furthest "
        "along $\\bar x$. We centre the new ball there.",
        "ball",
        ("ẑ",),
    ),
    "g-curve": Term(
        "The curve g",
        "$g(t) = (1 + t)/\\sqrt{1 + 3t^2}$. After the squeeze, a hyperplane is at least "
        "$\\tau g(t)$ away from $\\hat z$.",
        "ball",
        ("g(t)",),
    ),
    "B": Term(
        "The matrix B",
        "The product of the matrices $I + \\bar x\\bar x^\\top$ so far. It undoes every squeeze.",
    ),
    "lemma-5-2": Term(
        "Lemma 5.2",
        "Let $\\sigma$ and $\\tau$ be at most $1/(32n)$. The gain is never below $1 - 1/(32n) - "
        "1/(512n^2)$, and with probability at least $1/8$ it is at least $1 + 1/(3.02n)$.",
    ),
    # Lesson 5
    "plain-cut": Term(
        "Plain cut", "Any cut that $x$ violates, with no promise that it is the deepest.", "plain"
    ),
    "depth": Term(
        "Depth of a cut",
        "How far $x$ lies behind the hyperplane, for unit $d$ and $x$: $-\\langle d, x\\rangle$. "
        "It is negative if the cut does not rule $x$ out.",
        "cut",
        ("depth",),
    ),
    "nearest": Term(
        "The nearest point y", "The point of $F$ that is closest to $x$.", "ink", ("y",)
    ),
    "deepest-cut": Term(
        "Deepest cut",
        "The cut with the largest depth at $x$. Its depth is the distance from $x$ to $F$.",
        "deep",
    ),
    "halo": Term(
        "The halo of x",
        "Everything within the threshold of $x$. A cut is deep if the whole halo is behind its "
        "hyperplane. In a slice it looks oval.",
        "near",
    ),
    "middle": Term(
        "The formula's middle",
        "A second-order constraint says that some norm is at most a bound. Its middle is where "
        "that norm is 0. It can be anywhere inside $F$.",
        "plain",
        ("middle",),
    ),
    "distortion": Term(
        "Distortion r",
        "Combines and scales the rows of $A$, so that the formula changes but the set $F$ does "
        "not. At $r = 0$ nothing is changed.",
    ),
    "fooled": Term(
        "Fooled",
        "The plain cut is shallow, so $x$ looks near-feasible, although an extreme cut is deep.",
        "fooled",
    ),
    "deep-oracle": Term(
        "Deep-separation oracle",
        "A routine that gives a deep cut against $x$, or proves that $x$ is near-feasible.",
        "deep",
    ),
    "threshold": Term(
        "The threshold t",
        "The depth from which a cut counts as deep. Aim sets it to $\\sigma$.",
        "near",
    ),
    "extreme-cut": Term(
        "Extreme cut",
        "The normal of a hyperplane that bounds $F$: a face of a pyramid, or a tangent plane of a "
        "round cone. It is an extreme ray of $F^*$, so it is no sum of two other cuts.",
    ),
    "condition-1": Term(
        "Condition I", 'The answer "no extreme cut is deeper than $t$": $x$ is near-feasible.'
    ),
    "condition-2": Term("Condition II", 'The answer "here is a cut of depth $t$ or more".'),
    "eigenvalue": Term(
        "Eigenvalue",
        "A number $\\mu$ with $Xv = \\mu v$ for some unit vector $v$, its *eigenvector*. For a "
        "symmetric $X$, the lowest one is the least value of $v^\\top Xv$.",
    ),
    # Lesson 6
    "F1": Term("The block F₁", "All $x$ that satisfy the first constraint.", "block0"),
    "F2": Term("The block F₂", "All $x$ that satisfy the second constraint.", "block1"),
    "point-y": Term("The point y", "Any point of $F$. The nearer to $x$, the better.", "near"),
    "gap": Term(
        "Duality gap",
        "The distance to $y$ minus the depth of $d$: how unsure we still are of the deepest cut.",
        "bound",
    ),
    "dual-K": Term(
        "K*, the dual cone of K",
        "The weights whose inner product with every vector in $K$ is at least 0. For our three "
        "cones $K^* = K$.",
        "block0",
    ),
    "w": Term(
        "The weights w",
        "One weight for each row of $A$. They combine the rows into $A^\\top w$. They are the "
        "unknown of the inner run.",
        "cut",
        ("w",),
    ),
    "deep-enough": Term(
        "The block depth > t",
        "The $w$ for which $A^\\top w$ is deeper than $t$ at $x$, be it a cut or not.",
        "block1",
    ),
    "W": Term(
        "W, the solutions of (12)", "The weights that give a cut deeper than $t$.", "cone", ("W",)
    ),
    "condition-number": Term(
        "Condition number C(A)",
        "$\\Vert A\\Vert/\\rho(A)$, where $\\rho(A)$ is the size of the least change of $A$ that "
        "leaves no solution. The size of a matrix is here the most by which it stretches any "
        "vector.",
    ),
    # Lesson 7
    "oracle-call": Term(
        "Oracle call", "One question to the oracle. We count these as the cost of a run."
    ),
    "classical": Term(
        "Classical perceptron",
        "Add the cut to $x$, again and again, with no rescaling.",
        "classical",
    ),
    "rescaled": Term(
        "Re-scaled perceptron",
        "The paper's method: search for a while, aim at $F$, rescale, and repeat.",
        "rescaled",
    ),
    "ellipsoid": Term(
        "Ellipsoid", "A ball that has been stretched. In the plane it is an ellipse.", "ellipsoid"
    ),
    "ellipsoid-method": Term(
        "Ellipsoid method",
        "Keep an ellipsoid around the part of $F$ in the unit ball. Cut it in half through its "
        "centre, and wrap the good half in a smaller one.",
        "ellipsoid",
    ),
    "iterations": Term(
        "T, the iterations allowed",
        "After this many iterations, the paper's method has failed with a chance of at most "
        "$\\delta$, if $\\sigma = 1/(32n)$.",
        "rescaled",
    ),
    "lyapunov": Term(
        "Lyapunov function",
        "An energy $E = P_{11}s_1^2 + 2P_{12}s_1s_2 + P_{22}s_2^2$ in the position $s_1$ and the "
        "velocity $s_2$. That it is positive, and that it falls, are two semidefinite conditions.",
    ),
    # Lesson 8
    "multirank": Term(
        "Multi-rank method",
        "It keeps its cuts, and rescales along all the directions in which they show $F$ to be "
        "thin.",
        "multirank",
    ),
    "hull": Term(
        "Convex hull",
        "All convex combinations of some points: the segment between two, or a triangle for three.",
        "hull",
    ),
    "y": Term(
        "The point y", "The point of the cuts' convex hull that is nearest to the origin.", "x"
    ),
    "epsilon": Term(
        "The distance ε (epsilon)", "The length of $y$. $F$ is no wider than this.", "x"
    ),
    "weights": Term(
        "The weights w",
        "The share of each cut in $y = w_1d_1 + w_2d_2 + \\dots$ None is negative, and their sum "
        "is 1.",
    ),
    "spread": Term(
        "Q(x), the mean squared distance",
        "$w_1h_1^2 + w_2h_2^2 + \\dots$, where $h_i = \\langle d_i, x\\rangle$. It is small only "
        "close to all the hyperplanes.",
        "dual",
    ),
    "g": Term(
        "The factor g",
        "How much the cuts count in the ellipsoid. At $g = 0$ it is the unit ball.",
    ),
    "R": Term(
        "The matrix R",
        "It writes the ellipsoid as $x^\\top Rx \\le 1$. The ellipsoid's share of the ball's "
        "volume is $1/\\sqrt{\\det R}$.",
        "ellipsoid",
    ),
}

# Copies of released notebooks link to some terms by other keys.
_FORMER_KEYS = {
    "wall": "hyperplane",
    "step-4": "aim",
    "step-6": "rescale",
    "rescaling": "rescale",
    "energy": "lyapunov",
}
GLOSSARY |= {former: GLOSSARY[key] for former, key in _FORMER_KEYS.items()}
