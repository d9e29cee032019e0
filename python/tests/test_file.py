import ctypes
import errno
import io
import os
import struct
import subprocess
import sys
import tempfile
import threading
import time
import zlib
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import LINUX, noise, peer, rows

from crc32c_ffi import Model, Part, _file, _filesystem, _holes, checksum_file, crc32c_add_zeros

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
    real = os.preadv
    monkeypatch.setattr(os, "preadv", lambda fd, buffers, offset: real(fd, [hook(buffers[0])], offset))


@pytest.mark.parametrize("size", [0, 1, 256 << 10, (256 << 10) + 1, 2 << 20, (16 << 20) - 1, 16 << 20, LARGE])
def test_sizes(large, content, size):
    os.truncate(large, size)
    for workers in (None, 1, 3):
        assert checksum_file(large, workers=workers) == part(content[:size])
        assert Model.find("crc32").checksum_file(large, workers=workers) == zlib.crc32(content[:size])


def test_pipe(tmp_path, content):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[content])
    writer.start()
    assert checksum_file(os.fsencode(tmp_path / "pipe")) == part(content)
    writer.join()


@pytest.mark.parametrize("path", ["/proc/version", "/sys/devices/system/cpu/possible", "/dev/null"])
@LINUX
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

    def test_overwriting_with_the_time_restored(self, large, monkeypatch, workers):
        def overwrite():
            before = large.stat()
            time.sleep(0.05)  # past the clock's tick, and other threads' reads
            with open(large, "r+b") as file:
                file.write(bytes(LARGE))
            os.utime(large, ns=(before.st_atime_ns, before.st_mtime_ns))

        self.once(monkeypatch, overwrite)
        with pytest.raises(OSError, match="changed while being read"):
            checksum_file(large, workers=workers)

    def test_new_times_alone(self, large, content, monkeypatch, workers):
        """As just before an append shows in the size."""
        self.once(monkeypatch, lambda: os.utime(large, (1, 1)))
        assert checksum_file(large, workers=workers) == part(content)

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


def test_a_log_that_is_appended_to(tmp_path):
    log = tmp_path / "log"
    log.write_bytes(b"x")
    script = "import os, sys\nfd = os.open(sys.argv[1], os.O_WRONLY | os.O_APPEND)\nwhile True: os.write(fd, b'x')"
    with subprocess.Popen([sys.executable, "-c", script, log]) as writer:
        try:
            found = {checksum_file(log) for _ in range(4000) if log.stat().st_size < 1 << 20}
        finally:
            writer.kill()
    assert all(got == part(b"x" * got.size) for got in list(found)[:200])


@pytest.fixture
def sparse(roomy):
    """Its path, and where its data is."""
    places = [(12345, noise(5000)), (1 << 20, noise(9 << 20)), (5 << 30, noise(77)), (6 << 30, b"")]
    with open(roomy / "sparse", "wb") as file:
        for offset, data in places:
            file.seek(offset)
            file.write(data)
        file.truncate()
    return roomy / "sparse", places


@pytest.mark.parametrize("name", ["crc32c", "bzip2", "crc64nvme", "t10-dif", "crc-5/usb"])
def test_holes_are_not_read(sparse, monkeypatch, name):
    (path, places), model, sizes = sparse, Model.find(name), []
    expected, done = model.start, 0
    for offset, data in places:
        expected, done = model.checksum(data, model.add_zeros(expected, offset - done)), offset + len(data)
    before_each_read(monkeypatch, lambda buffer: sizes.append(len(buffer)) or buffer)
    assert model.checksum_file(path) == model.checksum_file(path, workers=1) == expected
    assert sum(sizes) < 50 << 20


def test_all_hole(roomy):
    with open(roomy / "hole", "wb") as file:
        file.truncate(1 << 40)
    assert checksum_file(roomy / "hole") == Part(crc32c_add_zeros(0, 1 << 40), 1 << 40)


def test_without_what_windows_lacks(sparse, monkeypatch):
    path, _ = sparse
    os.truncate(path, 20 << 20)
    monkeypatch.setattr(sys, "platform", "win32")
    for name in ("os.SEEK_DATA", "os.preadv", "os.sched_getaffinity", "mmap.MAP_PRIVATE"):
        monkeypatch.delattr(name, raising=False)
    assert checksum_file(path) == part(path.read_bytes())


def test_a_pipe_that_does_not_block(monkeypatch):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"1234")
    threading.Timer(0.1, lambda: (os.write(writer, b"56789"), os.close(writer))).start()
    monkeypatch.setattr("crc32c_ffi._file.open", lambda *_, **__: io.FileIO(reader), raising=False)
    assert checksum_file("/dev/stdin") == part(b"123456789")


@pytest.mark.parametrize(
    ("fuse", "workers", "size", "threads", "questions"),
    [
        (False, None, LARGE, 3, 1),
        (True, None, LARGE, 1, 1),
        (True, 2, LARGE, 2, 0),
        (True, None, (16 << 20) - 1, 1, 0),
    ],
)
def test_how_many_read(large, content, monkeypatch, fuse, workers, size, threads, questions):
    asked, started, start = [], [], threading.Thread.start
    os.truncate(large, size)
    monkeypatch.setattr(_file, "_processors", lambda: 4)
    monkeypatch.setattr(_file, "is_fuse", lambda fd: asked.append(fd) or fuse)
    monkeypatch.setattr(threading.Thread, "start", lambda thread: started.append(thread) or start(thread))
    assert checksum_file(large, workers=workers) == part(content[:size])
    assert (1 + len(started), len(asked)) == (threads, questions)


@pytest.mark.parametrize("symbol", ["fstatfs", "fstatfs$INODE64"])
@pytest.mark.parametrize(("kind", "fuse"), [(b"macfuse", True), (b"osxfuse", True), (b"apfs", False)])
def test_fuse_on_macos(monkeypatch, symbol, kind, fuse):
    def fstatfs(_, about):
        """Fills in the struct of macOS's sys/mount.h."""
        struct.pack_into("Ii5Q2i4I16s1024s1024s8I", about, 0, *[1] * 13, kind, b"/fuse", b"fuse", *[0] * 8)
        return 0

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(ctypes, "CDLL", lambda _: SimpleNamespace(**{symbol: fstatfs}))
    assert _filesystem.is_fuse(0) == fuse


@pytest.mark.parametrize("size", [9, (256 << 10) + 1, LARGE])
def test_a_file_that_cannot_seek(large, content, monkeypatch, size):
    """Its times change too, and it cannot be read a second time."""

    def refuse(*_):
        raise OSError(errno.ESPIPE, "Illegal seek")

    class Stream(io.FileIO):
        seek = tell = refuse

        def seekable(self):
            return False

        def readinto(self, buffer):
            os.utime(large, (1, 1))
            return super().readinto(buffer)

    os.truncate(large, size)
    monkeypatch.setattr(os, "preadv", refuse)
    monkeypatch.setattr("crc32c_ffi._file.open", lambda name, *_, **__: Stream(name), raising=False)
    assert checksum_file(large) == part(content[:size])


UNIT = 256 << 10


def pretend(monkeypatch, filesystem, blocks, data, hole):
    def lseek(_, offset, whence):
        answer = ({os.SEEK_DATA: data, os.SEEK_HOLE: hole}[whence] + "X")[offset // UNIT]
        if not answer.isdigit():
            raise OSError({"X": errno.ENXIO, "E": errno.EINVAL}[answer], answer)
        return int(answer) * UNIT

    def fstat(fd, real=os.fstat):
        status = real(fd)
        fields = {name: getattr(status, name) for name in dir(status) if name.startswith("st_")}
        return SimpleNamespace(**fields | {"st_blocks": int(blocks) * UNIT // 512})

    monkeypatch.setattr(os, "lseek", lseek)
    monkeypatch.setattr(os, "fstat", fstat)
    if filesystem == "0":
        monkeypatch.setattr(sys, "platform", "darwin")
    else:
        monkeypatch.setattr(_holes, "linux_number", lambda _: int(filesystem, 16))


def change(path, how):
    action, _, units = how.partition("=")
    with open(path, "r+b") as file:
        if action == "size":
            file.truncate(int(units) * UNIT)
        elif action == "write":
            os.pwrite(file.fileno(), b"new", int(units) * UNIT)
        elif action == "touch":
            os.utime(path)


@pytest.mark.parametrize("row", rows("files.tsv"), ids=lambda row: row[0])
@LINUX
def test_the_cases_that_go_has_too(tmp_path, monkeypatch, row):
    _, filesystem, blocks, content, data, hole, meanwhile, outcome = row
    path, sizes = tmp_path / "file", []
    path.write_bytes(b"".join(noise(UNIT + i)[:UNIT] if kind == "D" else bytes(UNIT) for i, kind in enumerate(content)))
    os.utime(path, (1e9, 1e9))

    class Counting(Model):
        def checksum(self, piece, value=None):
            if not sizes:
                change(path, meanwhile)
            sizes.append(len(piece))
            return super().checksum(piece, value)

    pretend(monkeypatch, filesystem, blocks, data, hole)
    if outcome.isdigit():
        assert Counting.find("crc32c").checksum_file(path) == peer(path.read_bytes())
        assert sum(sizes) == int(outcome) * UNIT
    else:
        with pytest.raises(OSError, match=f"File {outcome} while"):
            Counting.find("crc32c").checksum_file(path)


def test_bad_arguments(tmp_path):
    with pytest.raises(FileNotFoundError):
        checksum_file(tmp_path / "missing")
    with pytest.raises(IsADirectoryError):
        checksum_file(tmp_path)
    with pytest.raises(TypeError):
        checksum_file(0)
    with pytest.raises(ValueError, match="workers"):
        checksum_file("/dev/null", workers=0)


@LINUX
def test_memory_is_bounded():
    with tempfile.NamedTemporaryFile(dir="/dev/shm") as file:  # where reading a hole fills no page cache
        file.truncate(1 << 30)
        script = (
            "import crc32c_ffi; crc32c_ffi._holes._TRUSTED.clear();"
            f"crc32c_ffi.checksum_file({file.name!r}, workers=999); print(open('/proc/self/status').read())"
        )
        status = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert int(status.split("VmHWM:")[1].split()[0]) * 1024 < 100e6
