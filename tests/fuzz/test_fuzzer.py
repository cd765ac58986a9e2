import pytest

from fuzz.fuzzer import Hang, case, fuzz, main, outcome
from fuzz.targets import THROUGH_STORM, Target, target, target_names

CASES = 300


@pytest.mark.parametrize("name", target_names())
def test_changed_input_gives_a_result_or_an_input_error(name, tmp_path):
    fuzzed = target(name, tmp_path)
    assert fuzzed.samples, f"add a sample of {name} to samples.py"
    samples, cases = (fuzzed.samples[:1], 3) if name in THROUGH_STORM else (fuzzed.samples, CASES)
    assert {outcome(fuzzed, sample) for sample in samples} == {"accepted"}
    outcomes = {n: outcome(fuzzed, case(fuzzed, name, 0, n)) for n in range(cases)}
    assert {n: found for n, found in outcomes.items() if not isinstance(found, str)} == {}
    assert name in THROUGH_STORM or set(outcomes.values()) == {"accepted", "refused"}


def test_a_crash_is_reported_and_its_input_kept(tmp_path, capsys):
    fragile = Target([{"a.txt": b"1 2 3"}], lambda files: files["a.txt"][99_999_999])
    assert fuzz("fragile", fragile, 7, 0.05, tmp_path) > 0
    assert "IndexError" in capsys.readouterr().out
    assert (tmp_path / "fragile-7-0/a.txt").read_bytes() == case(fragile, "fragile", 7, 0)["a.txt"]


def test_a_hang_is_a_failure():
    def spin(files):
        while True:
            pass

    assert isinstance(outcome(Target([], spin), {}, seconds=0.05), Hang)


def test_the_command_line_runs_for_a_time(tmp_path, capsys):
    assert main(["--seconds", "0.1", "--seed", "5", "--only", "dimacs", f"--keep={tmp_path}"]) == 0
    assert " 0 failed" in capsys.readouterr().out
