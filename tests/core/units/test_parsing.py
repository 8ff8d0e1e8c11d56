import math

import pytest
from frames import SI
from hypothesis import given, settings
from hypothesis import strategies as st
from sidesway.core import Units
from sidesway.core.units.parsing import AmbiguousEntry, EntryError, parse_quantity
from sidesway.core.units.quantities import METRES, NEWTONS, format_quantity
from sidesway.core.units.quantities import Quantity as Q

KIP = 4.4482216152605  # kN, by the definitions of the pound and of standard gravity


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("3500 mm", 3.5),
        ("12 ft", 3.6576),
        ("12'6\"", 3.81),
        ("12′ 6″", 3.81),
        ("12'6", 3.81),
        ("12 ft 6 in", 3.81),
        ("-12'-6 1/2\"", -3.8227),
        ("1½ in", 0.0381),
        ("2,5", 2.5),
        ("0,500", 0.5),
        ("1.500", 1.5),
        ("6/4", 1.5),
        ("1,500.5", 1500.5),
        ("1.500,5", 1500.5),
        ("1\u202f500", 1500),
        ("1,500,000 mm", 1500),
        ("−2e3mm", -2),
        ("3 m + 50 cm", 3.5),
        ("(3 + 500) mm", 0.503),
        ("=2*(1+2)^2", 18),
        ("-2^2", -4),
        ("6 m/4", 1.5),
    ],
)
def test_lengths(text, metres):
    assert parse_quantity(text, Q.LENGTH, SI) == metres


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        ("210", Q.MODULUS, 210e6),
        ("210000 N/mm²", Q.MODULUS, 210e6),
        ("50 ksi", Q.STRESS, 50 * KIP / 0.0254**2),
        ("5696", Q.INERTIA, 5696e-8),
        ("57×10⁶ mm4", Q.INERTIA, 57e-6),
        ("3 kNm", Q.MOMENT, 3),
        ("3 kip-ft", Q.MOMENT, 3 * KIP * 0.3048),
        ("2 MN", Q.FORCE, 2000),
        ("2 klf", Q.LINE_LOAD, 2 * KIP / 0.3048),
        ("5 kN.m/deg", Q.ROTATIONAL_STIFFNESS, 5 * 180 / math.pi),
        ("1 rad", Q.ANGLE, 180 / math.pi),
        ("25 %", Q.NUMBER, 0.25),
    ],
)
def test_other_quantities(text, quantity, expected):
    assert parse_quantity(text, quantity, SI) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 kN", "measures something else"),
        ("3 m2", "measures something else"),
        ("3 furlong", "not known"),
        ("3 + 500 mm", "every term"),
        ("1/0", "zero"),
        ("9^9^9", "too large"),
        ("1e999", "too large"),
        ("1,2,3", "Cannot read"),
        ("2 3", "Cannot read"),
        ("nan", "Cannot read"),
        ("print(1)", "Cannot read"),
        ("(" * 99, "missing"),
        ("1" * 101, "limit"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(EntryError, match=cause):
        parse_quantity(text, Q.LENGTH, SI)


def test_milli_is_not_read_as_mega():
    with pytest.raises(EntryError):
        parse_quantity("2 mN", Q.FORCE, SI)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,500", [1500, 1.5]),
        ("-10,000 mm", [-10, -0.01]),
        ("1-1/2", [1.5, 0.5]),
        ("12' - 6\"", [3.81, 3.5052]),
    ],
)
def test_an_ambiguous_entry_offers_both_readings(text, values):
    with pytest.raises(AmbiguousEntry) as caught:
        parse_quantity(text, Q.LENGTH, SI)
    assert [parse_quantity(reading, Q.LENGTH, SI) for reading in caught.value.readings] == values


def test_whatever_is_shown_can_be_typed_back():
    for units in (Units(length, force) for length in METRES for force in NEWTONS):
        for quantity in Q:
            text = format_quantity(12.5, quantity, units, 14)
            assert parse_quantity(text, quantity, units) == pytest.approx(12.5, rel=1e-12), text


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.text("0123456789.,e+-*/^() '\"mftkN%²½", max_size=14))
def test_any_entry_gives_a_finite_number_or_a_refusal(text):
    try:
        value = parse_quantity(text, Q.LENGTH, SI)
    except EntryError:
        return
    assert math.isfinite(value)
