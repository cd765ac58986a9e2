from decimal import Decimal
from fractions import Fraction

import pytest

from mwrg_core import InputError, number_text, parse_number
from mwrg_core.base.exact import difference, unscaled


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ("3.0", "3"),
        (" 010 ", "10"),
        ("1e3", "1000"),
        ("1.50E-7", "0.00000015"),
        (".5", "0.5"),
        ("+2.", "2"),
        ("-0.0", "0"),
        ("0e99999999999999", "0"),
        (0.1, "0.1"),
        (Fraction(1, 8), "0.125"),
        (Decimal("12.30"), "12.3"),
        (2**200, str(2**200)),
        ("0." + "123456789" * 9, "0." + "123456789" * 9),
    ],
)
def test_numbers_are_read_exactly(given, text):
    assert number_text(parse_number(given)) == text


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        *[(text, "not a number") for text in ("", ".", "1_000", "0x10", "1,5", "٣", "nan", True)],
        *[(number, "negative") for number in (-1, "-0.5", Fraction(-1, 2))],
        *[(text, "digits") for text in ("1e1000", "1e-1001", "1e" + "9" * 5000, "9" * 5000)],
        pytest.param(10**5000, "digits", id="huge"),
        (Fraction(1, 3), "no exact decimal"),
    ],
    ids=lambda x: repr(x)[:12],
)
def test_what_is_no_cost_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(given)


def test_arithmetic_keeps_more_digits_than_decimal_would():
    assert unscaled(10**60 + 1, 10**30) == Decimal(f"{10**30}.{'0' * 29}1")
    assert difference(10**40, Decimal("0.5")) == Decimal("9" * 40 + ".5")
