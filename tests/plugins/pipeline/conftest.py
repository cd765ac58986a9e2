import pytest

from mwrg_core import Registry
from support import pipelines


@pytest.fixture
def run(mwrg, monkeypatch):
    """`mwrg run pipeline.yaml`, with the probe among the solvers."""
    monkeypatch.setattr("mwrg_pipeline.run.default_registry", lambda: Registry(pipelines))
    return lambda *options: mwrg("run", "pipeline.yaml", *options)
