"""Every drain formula against the full solution on random layered sites, through the product as a user runs it.

python -m tests.drains.sweep [SITES] prints the counts, and each fault with its site.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field

import numpy as np

import drainage
from tests.drains.layered_sites import layered_site

STEADY = ("hooghoudt", "donnan", "dupuit-girinskii", "ernst", "kirkham", "youngs", "engelund")
FALLING = ("glover-dumm", "van-schilfgaarde", "succession-drains", "boussinesq-drains")
UNITS = {"recharge": "m/d", "evaporation": "m/d", "time": "d"}
LEVELS = ("water_table_depth", "depth", "outlet_depth")
UNSAFE, NEAR = 0.1, 0.05
# The height (m) against which a level is judged at least, since a millimetre is a large share of a head near zero.
LEAST_HEIGHT = 0.15
# How nearly a key must come back from a formula and from the full solution, and a split layer leave an answer.
FORMULA_TRIP, FULL_TRIP, SPLIT = 0.005, 0.03, 1e-6
_SLOW_SPLIT_EVERY = 5


@dataclass(frozen=True)
class Question:
    """A criterion for a site, with the `formulas` that answer it. The `reference` method gives the full solution."""

    formulas: tuple[str, ...]
    reference: str
    layers: list
    drain: dict
    known: dict

    def run(self, method, known, unknown, layers=None, **keys):
        """The results for one unknown, or None if the case is refused."""
        given = {key: f"{value!r} {UNITS.get(key, 'm')}" for key, value in known.items() if key != unknown}
        case = {"layer": layers or self.layers, "drains": {"d": {"method": method, **self.drain, **given, **keys}}}
        try:
            result = drainage.run(case)["results"]["d"]
        except drainage.InputError:
            return None
        values = {key: entry["value"] for key, entry in result["values"].items()}
        return {"values": values, "codes": [warning["code"] for warning in result["warnings"]]}

    def by_formula(self, method, known, unknown, layers=None):
        found = self.run(method, known, unknown, layers, full=False)
        return found and found["values"][unknown]

    def in_full(self, known, unknown, layers=None):
        found = self.run(self.reference, known, unknown, layers)
        if found is None and self.reference == "glover-dumm":
            # The formula itself has no answer, and sends its user to `compare`.
            found = self.run("compare", known, unknown, layers)
            return found and found["values"][unknown]
        return found and found["values"].get(unknown if self.reference == "section" else f"{unknown}_full")


@dataclass
class Tally:
    """The `counts` of each (method, outcome), the `ratios` of each formula's spacing to the full one, and `faults`."""

    counts: Counter = field(default_factory=Counter)
    ratios: list = field(default_factory=list)
    faults: list = field(default_factory=list)

    def total(self, outcome):
        return sum(count for (_, each), count in self.counts.items() if each == outcome)

    def add(self, method, outcome, *, fault=None):
        self.counts[method, outcome] += 1
        if fault:
            self.faults.append(f"{method}, {outcome}: {fault}")


def questions(seed):
    """A steady recharge, a fall and subirrigation at one site."""
    site, random = layered_site(seed), np.random.default_rng([12, seed])
    layers, drain = site.layer_tables(), site.drain_keys()
    del drain["depth"]
    level = {"depth": site.depth, "water_table_depth": site.water_table_depth}
    start = {"initial_depth": f"{random.uniform(0, 0.4) * site.water_table_depth:.2f} m"}
    start["specific_yield"] = round(random.uniform(0.02, 0.1), 3)
    supply = {"outlet_depth": round(site.water_table_depth, 2), "evaporation": round(random.uniform(0.002, 0.006), 4)}
    supply["water_table_depth"] = round(site.water_table_depth + random.uniform(0.15, 0.4), 2)
    fixed_depth = {"depth": f"{site.depth} m"}
    return (
        Question(STEADY, "section", layers, drain, level | {"recharge": site.recharge}),
        Question(FALLING, "glover-dumm", layers, drain | start, level | {"time": round(random.uniform(1, 5), 1)}),
        Question(("subirrigation",), "subirrigation", layers, drain | fixed_depth, supply),
    )


def error_of(answer, truth, unknown, known):
    """An answer's error as a share, positive on the unsafe side. A level is judged by its depth and by the head."""
    if unknown not in LEVELS:
        return truth / answer - 1 if unknown == "time" else answer / truth - 1
    head = abs(known.get("outlet_depth", known.get("depth")) - known["water_table_depth"])
    deeper_is_safer = unknown == "depth" or (unknown == "water_table_depth" and "evaporation" in known)
    return (truth - answer if deeper_is_safer else answer - truth) / max(min(truth, head), LEAST_HEIGHT)


def judge(question, method, known, unknown, truth, tally):
    """Count whether a formula was warned of, against its error. With no `truth`, any answer is unsafe."""
    found = question.run(method, known, unknown)
    if found is None:
        tally.add(method, "refused")
        return
    answer, codes = found["values"][unknown], found["codes"]
    error = np.inf if truth is None else error_of(answer, truth, unknown, known | {unknown: truth})
    tally.add(method, "answers")
    if unknown == "spacing" and truth is not None:
        tally.ratios.append((method, answer / truth))
    if error > UNSAFE:
        tally.add(method, "unsafe")
        if "differs-from-full" not in codes:
            tally.add(method, "unwarned", fault=f"{unknown} = {answer:.4g}, for {truth}")
    if abs(error) <= NEAR:
        tally.add(method, "near")
        if codes:
            tally.add(method, "needless", fault=f"{unknown} is {error:+.1%} out, with {codes}")


def round_trip(solver, name, known, unknown, tolerance, tally):
    """Solve for a key from the spacing that it gave. Returns what came back."""
    back = solver(known, unknown)
    tally.add(name, "trips")
    if back is not None and abs(error_of(back, known[unknown], unknown, known)) <= tolerance:
        return back
    if back is not None:
        # Another value may serve the same spacing: shallower drains, or any value where the spacing hardly answers.
        spacing = solver(known | {unknown: back}, "spacing")
        is_deeper = unknown == "depth" and back > known["depth"] + 0.02
        widest = np.inf if unknown == "depth" else 1 + tolerance
        if spacing is not None and not is_deeper and 1 - tolerance <= spacing / known["spacing"] <= widest:
            tally.add(name, "another root")
            return back
    tally.add(name, "lost", fault=f"{unknown} = {known[unknown]} came back as {back}")
    return back


def split_layers(layers, seed):
    """The same soil, with one layer typed as two."""
    random = np.random.default_rng([13, seed])
    index = random.integers(len(layers))
    bottoms = [0, *(float(layer["bottom"].split()[0]) for layer in layers)]
    cut = bottoms[index] + random.uniform(0.2, 0.8) * (bottoms[index + 1] - bottoms[index])
    return [*layers[:index], layers[index] | {"bottom": f"{cut:.4f} m"}, *layers[index:]]


def split(solver, name, question, spacing, seed, tally):
    other = solver(question.known, "spacing", split_layers(question.layers, seed))
    tally.add(name, "splits")
    if other is None or abs(other / spacing - 1) > SPLIT:
        tally.add(name, "changed", fault=f"the spacing went from {spacing} to {other}")


def try_question(question, seed, tally):
    """Every formula is solved for every key. The full solution is slower, so each site takes one key in turn."""
    keys, spacing = list(question.known), question.in_full(question.known, "spacing")
    for method in question.formulas:
        judge(question, method, question.known, "spacing", spacing, tally)

        def by_formula(known, unknown, layers=None, method=method):
            return question.by_formula(method, known, unknown, layers)

        if (own := by_formula(question.known, "spacing")) is not None:
            split(by_formula, method, question, own, seed, tally)
            for key in keys:
                round_trip(by_formula, method, question.known | {"spacing": own}, key, FORMULA_TRIP, tally)
    if spacing is None:
        return
    name, key, known = "full solution", keys[seed % len(keys)], question.known | {"spacing": spacing}
    if question.reference == "section" or seed % _SLOW_SPLIT_EVERY == 0:
        split(question.in_full, name, question, spacing, seed, tally)
    if (truth := round_trip(question.in_full, name, known, key, FULL_TRIP, tally)) is not None:
        judge(question, question.formulas[seed % len(question.formulas)], known, key, truth, tally)


def try_site(seed):
    """The tally of one site."""
    tally = Tally()
    for question in questions(seed):
        try_question(question, seed, tally)
    tally.faults = [f"site {seed}, {fault}" for fault in tally.faults]
    return tally


def sweep(seeds):
    """The tally of many sites, on all cores."""
    whole = Tally()
    with ProcessPoolExecutor() as pool:
        for tally in pool.map(try_site, seeds):
            whole.counts += tally.counts
            whole.ratios += tally.ratios
            whole.faults += tally.faults
    return whole


if __name__ == "__main__":
    found = sweep(range(int(sys.argv[1]) if sys.argv[1:] else 500))
    print(*found.faults, sep="\n")
    print({outcome: found.total(outcome) for outcome in sorted({outcome for _, outcome in found.counts})})
    is_kept = found.total("needless") <= NEAR * found.total("near")
    sys.exit(not is_kept or any(found.total(outcome) for outcome in ("unwarned", "lost", "changed")))
