"""The words for a reliable value, and for the places in a field that fail in spite of it."""

from drainage.drains.design import Design
from drainage.record.worksheet import Worksheet
from drainage.units.measures import PERCENT

_SENTENCES = {
    "spacing": "A spacing of {value} is {chance} sure to meet the criterion",
    "depth": "Drains {value} deep are {chance} sure to meet the criterion",
    "water_table_depth": "The water table is {chance} sure to be at least {value} deep",
    "recharge": "The drains are {chance} sure to carry a recharge of {value}",
    "time": "The fall is {chance} sure to take no more than {value}",
    "evaporation": "The drains are {chance} sure to supply {value}",
    "outlet_depth": "An outlet {value} deep is {chance} sure to meet the criterion",
}
_HELD_UP = "The water table is {chance} sure to be at most {value} deep"


def share_in_words(share: float) -> str:
    """A chance or a share of the field, to the nearest per cent."""
    if share < 0.005:
        return "less than 1%"
    return f"{round(100 * share)}%"


def reliable_sentences(
    design: Design, unknown: str, value: str, probability: float, failing_share: float | None, work: Worksheet
) -> str:
    """What a reliable `value` promises, and the share of the field that still fails, if that is known."""
    template = _SENTENCES[unknown]
    if unknown == "water_table_depth" and design.evaporation is not None:
        template = _HELD_UP
    promise = template.format(value=value, chance=work.show(probability, PERCENT))
    if failing_share is None:
        return f"{promise}, for the field's mean soil. Places with a lower K will do worse."
    return (
        f"{promise}, for the field's mean soil. K varies from place to place, so {share_in_words(failing_share)} of "
        "the field is still expected to do worse."
    )
