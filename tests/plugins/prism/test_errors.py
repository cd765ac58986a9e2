"""A model that is wrong is told where, and why."""

import pytest

from mwrg_core import InputError
from support.models import CONSTANTS, FERRY, module, read

GO = "[] s=0 -> (s'=2);"
TWO = "smg player p [a] endplayer player q [b] endplayer module m s : [0..1];\n{}\nendmodule"
DOUBLING = "formula f0 = s;" + "".join(f"formula f{n + 1} = f{n} + f{n};" for n in range(40))
SQUARING = "const c0 = 9;" + "".join(f"const c{n + 1} = c{n} * c{n};" for n in range(40))

FAULTS = {
    module("[] s=0 -> (s'=2)"): '5: column 1: expected ";", but found "endmodule"',
    module("[] s=0 -> s'=2;"): "4: column 12: expected .*an update is written",
    module("[] s=0 –> (s'=2);"): "4: column 8: .* the character U\\+2013",
    module(GO, "formla f = 1;"): '7: column 1: .* Did you mean "formula"',
    module(GO).partition("endmodule")[0]: "4: column 18: .* but the file ends",
    module("[] t=0 -> true;"): '4: column 4: no variable, constant or formula is named "t"',
    module("[] s -> true;"): "4: column 4: a guard must be a truth value, and this is a whole",
    module("[] true -> (s'=s/1);"): "4: column 17: the new value of s must be a whole number",
    module("[] s=0 & 1 -> true;"): "4: column 8: each operand of & must be a truth value",
    module("[] sqrt(s)=0 -> true;"): '4: column 4: no function is named "sqrt"',
    module("[] mod(s)=0 -> true;"): "4: column 4: mod takes 2 arguments, not 1",
    module(
        "[] true -> (s'=s+1);"
    ): "4: column 13: .* s to 3, outside its range 0..2, in the state s=2",
    module("[] mod(1, s)=0 -> true;"): "4: column 4: the divisor .* is 0.*, in the state s=0",
    module("[] 2^(s-1)=0 -> true;"): "4: column 5: a whole number's exponent is -1",
    module("[] s=0 -> 0.5:true + 0.4:true;"): "4: column 1: the probabilities sum to 0.9, ",
    module("[] s=0 -> 0.999989:true;"): "4: column 1: the probabilities sum to 0.999989",
    module("[] s=0 -> 1.5:true + -0.5:true;"): "4: column 1: a probability is negative: -0.5",
    module("[] s=0 -> [0.4,0.6]:true;"): "4: column 11: intervals",
    module(GO, "rewards true : s-1; endrewards"): '7: column 17: the reward "reward1" is -1, and',
    module(GO, "rewards true : 1/s; endrewards"): "7: column 17: .* it divides by zero",
    module(GO, "rewards [og] true : 1; endrewards"): '7: column 10: no action is named "og"',
    module(GO, "const a = b; const b = a;"): "7: column 24: a is defined in terms of itself",
    module(GO, "const a = s;"): "7: column 11: the constant a must be constant",
    module(GO, "const a = 0.5;"): "7: column 11: the constant a must be a whole number",
    module(GO, "const s = 1;"): '3: column 2: the name "s" is taken',
    module(GO, 'label "init" = true;'): '7: column 7: the label "init" is built in',
    module(GO, "module n [] true -> (s'=1); endmodule"): "7: column 22: module n cannot set s",
    module(GO, "module n = m [t=u] endmodule"): "7: column 8: the copy must rename the variable s",
    module(GO, "init s > 2 endinit"): "7: column 8: no state meets",
    module("n : int;", "init s = 0 endinit"): "4: column 1: n has no bounds",
    module("n : [1..0];"): "4: column 1: the range of n is empty",
    module("n : [0..1] init 2;"): "4: column 17: n starts at 2, outside its range 0..1",
    module(f"n : [0..{2**63}];"): "4: column 1: .* beyond 64 bits",
    module(GO, kind="ctmc"): "1: column 1: a ctmc cannot be read as a game",
    module(GO, kind="smg"): "1: column 1: an smg has player blocks",
    module("c : clock;"): "4: column 5: a model with clocks cannot",
    module(GO, "system m endsystem"): "7: column 1: system ... endsystem is not read",
    TWO.format("[a] true -> true; [b] true -> true;"): "2: column 19: .* both p and q can move, in",
    TWO.format(
        "[a] s=1 -> true; [b] false -> true; [] true -> true; [] true -> true;"
    ): "2: column 37: .* none belongs",
    TWO.format("[a] true -> true;"): '1: column 38: no action is named "b"',
    module(f"[] {'(' * 999}true{')' * 999} -> true;"): "4: column 205: .* more than 200 deep",
    module(f"[] true{' = true' * 999} -> true;"): "4: .* more than 200 deep",
    module(GO, DOUBLING): "7: .* more than 5,000,000 parts",
    module(GO, SQUARING): "7: .* more than 20,000 digits",
    module(GO, "const double c = 1e999999999;"): "7: column 18: .* more than 20,000 digits",
}


@pytest.mark.parametrize(("text", "message"), FAULTS.items(), ids=FAULTS.values())
def test_fault_is_placed(text, message):
    with pytest.raises(InputError, match=f"^model:{message}"):
        read(text, format="prism")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, r"needs values for its constants: --const N=\.\.\.,fare=\.\.\."),
        ({"const": {"M": 1}}, 'no undefined constant is named "M". There are: N, fare'),
        ({"const": {"N": "2.5", "fare": 1}}, "--const N=2.5: N must be a whole number"),
        ({"const": {"N": 2, "fare": "0:1"}}, "--const fare=0:1: fare must be a real number"),
        ({"const": CONSTANTS, "player1": ["x"]}, 'no player is named "x". There are: captain, sea'),
        ({"const": CONSTANTS, "weights": ["x"]}, 'no reward structure is named "x"'),
    ],
)
def test_option_that_does_not_fit_is_named(options, message):
    with pytest.raises(InputError, match=message):
        read(FERRY, **options)


def test_nesting_up_to_the_limit_is_read(either_engine):
    deep = "min(s, 1 + " * 99 + "s" + ")" * 99
    assert len(read(module(f"[] s=0 & {'(' * 195}true{')' * 195} -> (s'={deep});")).vertices) == 1
