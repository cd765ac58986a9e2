import pytest

from mwrg_pddl import packing


@pytest.fixture
def native_build():
    if packing.native is None:
        pytest.skip("there is no native build")


@pytest.fixture(params=["native", "python"])
def either_build(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(packing, "native", None)
    else:
        request.getfixturevalue("native_build")
