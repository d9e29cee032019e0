from pathlib import Path

import pytest
from hypothesis import settings
from support import DIGITS

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("digits").write_bytes(DIGITS)
    Path("é mpty").touch()
