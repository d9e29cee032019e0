import errno
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from support import noise, peer

from crc32c_ffi import Part, checksum_file

LARGE = (25 << 20) + 17


@pytest.fixture(scope="module")
def content():
    return noise(LARGE)


@pytest.fixture
def large(tmp_path, content):
    (tmp_path / "large").write_bytes(content)
    return tmp_path / "large"


def part(data):
    return Part(peer(data), len(data))


def before_each_read(monkeypatch, hook):
    """hook gets the buffer and returns the one to read into."""
    for name in ("readv", "preadv"):
        real = getattr(os, name)
        monkeypatch.setattr(os, name, lambda fd, buffers, *rest, real=real: real(fd, [hook(buffers[0])], *rest))


@pytest.mark.parametrize("size", [0, 1, 2 << 20, (16 << 20) - 1, 16 << 20, LARGE])
def test_sizes(large, content, size):
    os.truncate(large, size)
    for workers in (None, 1, 3):
        assert checksum_file(large, workers=workers) == part(content[:size])


def test_pipe(tmp_path, content):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[content])
    writer.start()
    assert checksum_file(os.fsencode(tmp_path / "pipe")) == part(content)
    writer.join()


@pytest.mark.parametrize("path", ["/proc/version", "/sys/devices/system/cpu/possible", "/dev/null"])
def test_files_whose_size_misleads(path):
    assert checksum_file(path) == part(Path(path).read_bytes())


@pytest.mark.parametrize("workers", [1, 3])
class TestWhileReading:
    def once(self, monkeypatch, action):
        """Acts before the third read."""
        reads = iter(range(1000))

        def hook(buffer):
            if next(reads) == 2:
                action()
            return buffer

        before_each_read(monkeypatch, hook)

    def test_short_reads(self, large, content, monkeypatch, workers):
        before_each_read(monkeypatch, lambda buffer: buffer[:70_001])
        assert checksum_file(large, workers=workers) == part(content)

    @pytest.mark.parametrize("size", [0, LARGE - 1])
    def test_shrinking(self, large, monkeypatch, workers, size):
        self.once(monkeypatch, lambda: os.truncate(large, size))
        with pytest.raises(OSError, match=r"shrank.*large"):
            checksum_file(large, workers=workers)

    def test_rewriting(self, large, monkeypatch, workers):
        os.utime(large, (0, 0))
        self.once(monkeypatch, lambda: large.write_bytes(bytes(LARGE)))
        with pytest.raises(OSError, match="while being read"):
            checksum_file(large, workers=workers)

    def test_growing(self, large, content, monkeypatch, workers):
        self.once(monkeypatch, lambda: os.truncate(large, LARGE + 5))
        assert checksum_file(large, workers=workers) == part(content + bytes(5))

    @pytest.mark.parametrize("error", [OSError(errno.EIO, "broken"), KeyboardInterrupt()])
    def test_errors_stop_every_thread(self, large, monkeypatch, workers, error):
        def fail():
            raise error

        threads = threading.active_count()
        self.once(monkeypatch, fail)
        with pytest.raises(type(error)):
            checksum_file(large, workers=workers)
        assert threading.active_count() == threads


def test_bad_arguments(tmp_path):
    with pytest.raises(FileNotFoundError):
        checksum_file(tmp_path / "missing")
    with pytest.raises(IsADirectoryError):
        checksum_file(tmp_path)
    with pytest.raises(TypeError):
        checksum_file(0)
    with pytest.raises(ValueError, match="workers"):
        checksum_file("/dev/null", workers=0)


def test_memory_is_bounded(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(1 << 30)
    script = (
        "import crc32c_ffi; crc32c_ffi.checksum_file('sparse', workers=999); print(open('/proc/self/status').read())"
    )
    status = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert int(status.split("VmHWM:")[1].split()[0]) * 1024 < 100e6
