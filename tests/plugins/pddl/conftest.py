import pytest

from mwrg_pddl import packing


@pytest.fixture
def native_build():
    if packing.native is None:
        pytest.skip("there is no native build")
