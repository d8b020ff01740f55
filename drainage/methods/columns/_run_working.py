"""What every run of the Richards solver writes: its water balance and its checks."""

from drainage.case.keys import Quantity
from drainage.record.worksheet import Worksheet
from drainage.units.measures import NUMBER, PERCENT, WATER_DEPTH
from drainage.unsaturated import History

TOLERANCE = Quantity("Error allowed in the totals", PERCENT, at_least=1e-5, at_most=0.1)
# Each flow's symbol and label. The first enters the soil, and the others leave it.
FLOWS = {
    "infiltration": ("I", "Infiltration"),
    "evaporation": ("E", "Evaporation from the surface"),
    "transpiration": ("T", "Uptake by roots"),
    "drainage": ("Q_d", "Flow to the drains"),
    "outflow": ("Q_b", "Outflow at the bottom"),
}
VALUES = {
    "storage_change": "Gain of water in the soil",
    "balance_error": "Water unaccounted for, as a share of the water moved",
    "estimated_error": "Relative error of the totals, estimated from a coarser mesh",
}
RIGID_SOIL = "The soil is rigid, without cracks or hysteresis, and its air escapes freely."
_BALANCED = 1e-6
# Less water than this (m) is lost in rounding.
_ROUNDING = 1e-9


def check_accuracy(history: History, tolerance: float, work: Worksheet) -> None:
    """Whether the mesh and steps were fine enough."""
    found = (
        f"Richards' equation was solved on {history.depths.size} nodes in {history.steps} steps. Beside a mesh half as "
        f"fine, its error is estimated at {work.show(history.error, PERCENT, digits=1)}"
    )
    work.check(
        "coarse-mesh",
        history.error <= tolerance,
        f"{found}.",
        f"{found}, above the {work.show(tolerance, PERCENT)} allowed. A finer mesh would take too long.",
    )


def write_balance(history: History, tolerance: float, work: Worksheet) -> None:
    """The totals of the flows that occur, beside the gain that the water contents show."""
    totals = {name: float(getattr(history, name)[-1]) for name in FLOWS}
    occurring = [name for name in FLOWS if totals[name] or name == "infiltration"]
    for name in occurring:
        note = "Summed over the steps of the solution." if name == "infiltration" else ""
        work.step(FLOWS[name][1], FLOWS[name][0], totals[name], WATER_DEPTH, note=note)
    gain = totals["infiltration"] - sum(totals[name] for name in occurring[1:])
    work.step("Gain, by the flows", f"G = {' - '.join(FLOWS[name][0] for name in occurring)}", gain, WATER_DEPTH)
    before, change = history.initial_storage, history.storage_change
    work.step("Water in the soil at first", "W_0", before, WATER_DEPTH, note="∫θ dz over the column.", digits=6)
    work.step("Water in the soil at the end", "W_1", before + change, WATER_DEPTH, digits=6)
    work.step("Gain, by the water contents", "Delta_W = W_1 - W_0", change, WATER_DEPTH)
    work.value("storage_change", "Gain of water in the soil", change, WATER_DEPTH)
    work.value("balance_error", "", history.balance_error)
    work.value("estimated_error", "", history.error, PERCENT)
    moved = f"of the {work.show(history.water_moved, WATER_DEPTH)} of water moved"
    missing = work.show(abs(history.balance_error), NUMBER, digits=1)
    work.check(
        "water-balance",
        abs(history.balance_error) <= max(_BALANCED, _ROUNDING / history.water_moved),
        f"The two gains agree within a millionth {moved}, or within rounding.",
        f"The two gains differ by {missing} {moved}.",
    )
    check_accuracy(history, tolerance, work)
