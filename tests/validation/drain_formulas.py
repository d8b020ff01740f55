import itertools

import matplotlib.pyplot as plt
import numpy as np

import drainage
from tests.drains.exact_sections import engelund, optimum_head
from tests.validation._tables import comparison, picture, table

METHODS = {"hooghoudt": "o-", "ernst": "s--", "kirkham": "^-.", "donnan": "v:", "youngs": "x-", "engelund": "+--"}
SPACING, THICKNESSES, RATIOS, RADII = 30, (0.01, 0.02, 0.05, 0.1, 0.2, 0.5), (0.002, 0.01, 0.05), (0.01, 0.05, 0.2)


def head(method, thickness, ratio, radius):
    depth = 5 if method == "section" else 40  # Room for any head.
    table = {"method": method, "k": "1 m/d", "depth": f"{depth} m", "barrier_depth": f"{depth + thickness * SPACING} m"}
    table |= {"radius": f"{radius} m", "spacing": f"{SPACING} m", "recharge": f"{ratio} m/d"}
    if method != "section":
        table["full"] = False
    return drainage.run({"drains": {"x": table}}).value("x", "head")


def section():
    sites = list(itertools.product(THICKNESSES, RATIOS, RADII))
    exact = np.array([head("section", *site) for site in sites])
    shape = (len(THICKNESSES), len(RATIOS), len(RADII))
    errors = {name: ([head(name, *site) for site in sites] / exact - 1).reshape(shape) for name in METHODS}
    rows = [
        (thickness, *(f"{error[row].min():+z.0%} to {error[row].max():+z.0%}" for error in errors.values()))
        for row, thickness in enumerate(THICKNESSES)
    ]
    figure, axes = plt.subplots(3, 3, sharex=True, sharey=True, figsize=(9.5, 8), layout="constrained")
    for (row, column), axis in np.ndenumerate(axes):
        for name, style in METHODS.items():
            axis.semilogx(THICKNESSES, 100 * errors[name][:, row, column], style, label=name.title(), markersize=4)
        axis.set(title=f"q/K = {RATIOS[row]}, r = {100 * RADII[column]:g} cm", ylim=(-80, 60))
        axis.grid(alpha=0.4)
    figure.supxlabel("D/L")
    figure.supylabel("Error in the head (%)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=len(METHODS))
    deep = [(f"2h/L at q/K = {e}", engelund(e), optimum_head(e), "Engelund") for e in (0.02, 0.1, 0.3)]
    return f"""## Drains: the formulas against the section

The section itself, for the optimum drain in deep soil:

{comparison(deep)}

Each formula's error in the head, for pipes {SPACING} m apart in uniform soil. A cell spans q/K from {RATIOS[0]} to
{RATIOS[-1]} and radii from {100 * RADII[0]:g} to {100 * RADII[-1]:g} cm, whether or not the formula claims them. A head
that is too low is on the unsafe side. Donnan, Youngs and Engelund take no account of the radius. The
figure cuts off errors above 60%.

{table(["D/L", *map(str.title, METHODS)], rows)}

{picture(figure, "formula-errors", "Each formula's error in the head against D/L")}"""
