"""The solutions of lab 2, as its page shows them. They run among the notebook's names."""

# mypy: ignore-errors
# ruff: noqa: F821


def aim_from(system, x, sigma, cap):
    for _ in range(cap + 1):  # One turn more, to test the last x.
        d = system.deep_cut(x, sigma)
        if d is None:
            return x
        x = x - (d @ x) * d
        if norm(x) < 1e-6:  # x has all but vanished.
            return None
    return None


def aim(system, sigma):
    cap = int(np.log(system.n) / sigma**2)
    while True:
        start = system.random.standard_normal(system.n)
        x = aim_from(system, start / norm(start), sigma, cap)
        if x is not None:
            return x


def rescale(system, B, x, s):
    x_bar = x / norm(x)
    M = np.eye(system.n) + s * np.outer(x_bar, x_bar)
    system.rescale(M)
    return B @ M


def rescaled_perceptron(system, sigma, s):
    B = np.eye(system.n)  # Step 1
    while True:
        x = search(system, sigma)  # Step 2: Search
        if system.cut(x) is None:  # Step 3
            return B @ x
        x = aim(system, sigma)  # Step 4: Aim
        if system.cut(x) is None:  # Step 5
            return B @ x
        B = rescale(system, B, x, s)  # Step 6: Rescale


def plot_stretches(count_calls, stretches, seeds):
    from coneviz.drawing.marks import Axis, Line
    from coneviz.widgets.chart import Chart

    medians = []
    for s in stretches:
        counts = [count_calls(s, seed) for seed in seeds]
        medians.append(np.median(counts))
    line = Line(stretches, medians, dots=True)
    across = Axis("stretch s", log=True)
    up = Axis("oracle calls (median)")
    return Chart([line], x=across, y=up)
