from uuid import uuid4

import pytest

from tests.windows.systems import DRIVE, Linux, Windows


@pytest.fixture
def windows():
    return Windows(DRIVE / "Wahlen 2027" / uuid4().hex)


@pytest.fixture
def linux(tmp_path):
    return Linux(tmp_path / "linux")
