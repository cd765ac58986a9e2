"""Models that are far too large to build."""

import os
import signal
import threading
from pathlib import Path

import pytest

from mwrg_core import load_game

HUGE = """mdp
module m
  x : [0..1999]; y : [0..999]; z : [0..999];
  [] x<1999 -> (x'=x+1);
  [] y<999 -> 0.9 : (y'=y+1) + 0.1 : true;
  [] z<999 -> (z'=z+1);
endmodule
label "goal" = x=3 & y=2 & z=4;
rewards "time" true : 1; endrewards
"""
COIN = "module c{0} x{0} : bool; [toss] true -> 0.5:(x{0}'=true) + 0.5:(x{0}'=false); endmodule\n"
ENDLESS = {
    "states": HUGE,
    "outcomes": "mdp\n" + "".join(map(COIN.format, range(40))),
    "starts": "mdp module m x : [0..999999]; y : [0..999999]; endmodule init x+y<0 endinit",
}


@pytest.mark.parametrize("kind", ENDLESS)
def test_time_limit_stops_the_building(mwrg, kind):
    Path("huge.prism").write_text(ENDLESS[kind])
    outcome = mwrg("solve", "huge.prism", "--timeout", "0.1")
    assert outcome.code == 3 and "time limit" in outcome.out + outcome.err


def test_memory_limit_stops_the_building(mwrg):
    Path("huge.prism").write_text(HUGE)
    outcome = mwrg("solve", "huge.prism", "--max-memory", "1M")
    assert outcome.code == 3 and "memory limit" in outcome.out + outcome.err


def test_interrupt_stops_the_building(tmp_path):
    (file := tmp_path / "huge.prism").write_text(HUGE)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        load_game(file)


def test_on_demand_a_bound_keeps_the_search_near_the_start(mwrg):
    Path("huge.prism").write_text(HUGE)
    question = "huge.prism", "--faults", "2", "--reader-option", "on_demand=true"
    for bound, code in ((11, 0), (10, 1)):
        outcome = mwrg("check", *question, "--bound", bound, "--strategy", "proof.json", "--json")
        assert outcome.code == code, outcome.err
        assert mwrg("verify", *question[:1], "proof.json", *question[1:]).code == 0
