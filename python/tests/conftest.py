import subprocess
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from support import DIGITS, missing

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("digits").write_bytes(DIGITS)
    Path("é mpty").touch()


@pytest.fixture
def roomy(tmp_path):
    """A folder where holes are skipped, which they are not in a container's own filesystem."""
    for place in (tmp_path, "/dev/shm"):
        kind = subprocess.run(["stat", "-f", "-c", "%T", place], capture_output=True, text=True).stdout.strip()
        if kind in ("ext2/ext3", "xfs", "btrfs", "tmpfs"):
            with tempfile.TemporaryDirectory(dir=place) as folder:
                yield Path(folder)
            return
    missing("a filesystem whose holes are skipped")
