"""An order that puts a price on each dimension."""

import math
from fractions import Fraction

from mwrg_core import Budget, Comparison, InputError, Order, Question


class WeightedSum(Order):
    """The lower total price is better. Equal totals compare lexicographically."""

    name = "weighted-sum"
    options_schema = {
        "type": "object",
        "properties": {"prices": {"type": "array", "items": {"type": "number", "minimum": 0}}},
        "required": ["prices"],
        "additionalProperties": False,
    }

    def comparison(self, question: Question) -> Comparison:
        prices = [Fraction(price) for price in question.order_options["prices"]]
        if len(prices) != len(question.dimensions):
            raise InputError(f"weighted-sum needs a price for {', '.join(question.dimensions)}")
        return ByPrice(prices)


class ByPrice(Comparison):
    def __init__(self, prices: list[Fraction]) -> None:
        self.prices = prices

    def at_most(self, x: Budget, y: Budget) -> bool:
        return (self.total_price(x), *x) <= (self.total_price(y), *y)

    def total_price(self, vector: Budget) -> Fraction | float:
        priced = [(price, x) for price, x in zip(self.prices, vector, strict=True) if price]
        if any(x == math.inf for _, x in priced):  # A bound can leave a dimension free.
            return math.inf
        return sum(price * x for price, x in priced)
