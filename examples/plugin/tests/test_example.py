from mwrg_core import check_solver


def test_backward_induction_agrees_with_the_oracle_and_the_verifier():
    assert check_solver("backward-induction") > 0
