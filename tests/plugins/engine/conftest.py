import pytest

from mwrg_engine import exploration, twin


@pytest.fixture(params=["native", "python"])
def either_engine(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(exploration, "engine", twin)
    elif exploration.engine is twin:
        pytest.skip("there is no native build")
