import pytest

from mwrg_labels import LabelSetting
from support.tools import missing_tool


@pytest.fixture(autouse=True, scope="module")
def kernel():
    if reason := LabelSetting().missing():
        missing_tool(f"needs label-setting, but {reason}")
