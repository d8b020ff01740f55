import numpy as np

from tests.drains import sweep
from tests.validation._tables import table

SITES = 500


def formula_row(method, tally):
    ratios = [ratio for name, ratio in tally.ratios if name == method]
    low, middle, high = np.quantile(ratios, [0.05, 0.5, 0.95])
    counts = (tally.counts[method, outcome] for outcome in ("answers", "unsafe", "unwarned", "near", "needless"))
    return (f"`{method}`", f"{middle:.2f} ({low:.2f} to {high:.2f})", *counts)


def section():
    tally = sweep.sweep(range(SITES))
    rows = [formula_row(method, tally) for method in (*sweep.STEADY, *sweep.FALLING, "subirrigation")]
    totals = (f"{tally.total(outcome):,}" for outcome in ("answers", "unsafe", "unwarned", "near", "needless"))
    headings = ["Method", "Spacing over the full one", "Answers", "Over 10% unsafe", "Of those, not warned of"]
    headings += ["Within 5%", "Of those, warned of"]
    outcomes = ("trips", "another root", "lost", "splits", "changed")
    in_full = [tally.counts["full solution", outcome] for outcome in outcomes]
    by_formula = [tally.total(outcome) - count for outcome, count in zip(outcomes, in_full, strict=True)]
    trips = [("The formulas", *(f"{n:,}" for n in by_formula)), ("The full solution", *(f"{n:,}" for n in in_full))]
    trip_headings = ["", "Round trips", "Another value serves", "Did not come back", "Layers split", "Answers changed"]
    return f"""## Drains: random layered sites

`python -m tests.drains.sweep` draws {SITES} invented sites. Each has one to five layers with K from 0.01 to
5 m/d, a third of them anisotropic, and pipes or ditches. Each is given a steady recharge, a fall and subirrigation.
Every formula is solved for the spacing, and one in turn for another key. The ratio of the spacings is the median, with
its 5% and 95% points. A level is judged against the head or its own depth, whichever is less, but against no less than
15 cm. An answer counts as unsafe, too, where the full solution has none. Any warning counts against one within 5%.

{table(headings, [*rows, ("All", "", *totals)])}

In a round trip, a key is solved for from the spacing that it gave. It must come back within
{sweep.FORMULA_TRIP:.1%} from a formula and {sweep.FULL_TRIP:.0%} from the full solution, unless another value serves
the same spacing, as shallower drains often do.
A layer that is split in two must leave the spacing the same to a millionth.

{table(trip_headings, trips)}"""
