"""The options of sha256sum, folders, and many files."""

import os
import select
import socket
import subprocess
from pathlib import Path

import pytest
from command import COMMAND, LIST, UNIX, VERDICTS, run
from support import DIGITS, LINUX, noise, peer

from crc32c_ffi import crc32c_add_zeros

pytestmark = pytest.mark.usefixtures("files")


@UNIX
@pytest.mark.parametrize("options", ["-b", "-bt", "-tb", "-z", "--tag", "--tag -z", "--binary --zero"])
@LINUX
def test_lines_are_those_of_sha256sum_and_are_read_back(options):
    names = ["digits", "a\\b\nc", "(x) = y"]
    for name in names:
        Path(name).write_bytes(DIGITS)
    digest = subprocess.check_output(["sha256sum", "digits"])[:64]
    theirs = subprocess.check_output(["sha256sum", *options.split(), *names])
    ours = theirs.replace(digest, b"e3069283").replace(b"SHA256", b"CRC32C")
    assert run(*options.split(), *names) == (0, ours, "")
    status, verdicts, errors = run("-cz" if "z" in options else "-c", input=ours)
    assert (status, verdicts.count(b": OK\n"), errors) == (0, len(names), "")


def test_how_much_is_said():
    bad = (LIST + "00000001  é mpty\njunk\n").encode()
    assert run("-c", "--quiet", input=LIST.encode()) == run("-c", "--status", input=LIST.encode()) == (0, b"", "")
    assert run("-c", "--quiet", input=bad)[:2] == (1, "é mpty: FAILED\n".encode())
    assert run("-c", "--status", input=bad) == (1, b"", "")
    assert run("-c", "--status", "-w", "--strict", input=bad) == run("-c", input=bad)


def test_ignore_missing():
    missing = b"00000000  missing\n"
    assert run("-c", "--ignore-missing", input=missing + LIST.encode()) == (0, VERDICTS, "")
    assert run("-c", "--ignore-missing", input=missing) == (1, b"", "crc32c-ffi: -: no file was verified\n")
    assert run("-c", "--ignore-missing", input=b"00000000  .\n" + LIST.encode())[0] == 1


@pytest.mark.parametrize(
    "options",
    [
        *("--quiet", "--status", "--strict", "-w", "--ignore-missing", "-c --tag", "-cb", "-ct", "-cr", "--che", "-x"),
        *("--sfv --tag", "--sfv --base64", "--sfv --model crc32c", "--model", "--part-size 0", "--part-size 8MB"),
        *("--part-size -1", "--part-size 1.5MiB", "--part-size 9999999999GiB", "--tag=x"),
        *(
            "--jobs 0",
            "--jobs x",
            "--expect e306928",
            "--expect e3069283 -c",
            "--expect e3069283 -r",
            "--expect e3069283 x",
        ),
    ],
)
def test_wrong_usage(options):
    status, output, errors = run("digits", *options.split())
    assert (status, output, errors[:12]) == (2, b"", "crc32c-ffi: ")


def test_help():
    status, output, errors = run("-h")
    assert (status, output[:17], errors) == (0, b"usage: crc32c-ffi", "")


def test_64_bits():
    assert run("--model", "nvme", "digits") == (0, b"ae8b14860a799888  digits\n", "")
    assert run("--model", "crc64nvme", "--base64", "--tag", "digits")[1] == b"CRC64NVME (digits) = rosUhgp5mIg=\n"
    assert run("--model", "xz", "--tag", "digits")[1] == b"CRC-64/XZ (digits) = 995dc9bbdf1939fa\n"


@pytest.mark.parametrize("jobs", [[], ["--jobs=1"], ["--jobs=5"]])
def test_many_files_keep_their_order(jobs):
    Path("large").write_bytes(noise(17 << 20))
    names = [f"{n}" for n in range(700)]
    for name in names:
        Path(name).write_bytes(noise(int(name)))
    names[300:300] = ["large"]
    listing = "".join(f"{peer(Path(name).read_bytes()):08x}  {name}\n" for name in names).encode()
    assert run(*names, *jobs) == (0, listing, "")
    assert run("-c", *jobs, input=listing) == (0, "".join(f"{name}: OK\n" for name in names).encode(), "")


@UNIX
def test_one_job_reads_one_file_at_a_time():
    """The file behind a FIFO changes while the FIFO is being read."""
    os.mkfifo("fifo")
    with subprocess.Popen([*COMMAND, "--jobs", "1", "fifo", "digits"], stdout=subprocess.PIPE) as process:
        with open("fifo", "wb"):
            Path("digits").write_bytes(b"")
        assert process.stdout.read() == b"00000000  fifo\n00000000  digits\n"


@UNIX
@LINUX
def test_lines_are_written_whole():
    """Each write is one packet of this socket. A pipe keeps one of up to PIPE_BUF bytes in one piece."""
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    name = "./" * 50 + "digits"
    with ours, subprocess.Popen([*COMMAND, *[name] * 500], stdout=theirs):
        theirs.close()
        writes = list(iter(lambda: ours.recv(1 << 16), b""))
    assert b"".join(writes) == f"e3069283  {name}\n".encode() * 500
    assert all(len(write) <= select.PIPE_BUF and write.endswith(b"\n") for write in writes)


@UNIX
@pytest.mark.parametrize("jobs", [8, 64])
def test_few_descriptors(jobs):
    for n in range(600):
        Path(f"{n % 200}").mkdir(exist_ok=True)
        Path(f"{n % 200}/{n}").write_bytes(noise(9) * (n % 3 * 30_000))
    limited = ["sh", "-c", 'ulimit -n 12; exec "$@"', "sh", *COMMAND, f"--jobs={jobs}"]
    listing = subprocess.check_output([*limited, "-r"], env=os.environ | {"GOMAXPROCS": "16"})
    assert listing == run("-r")[1]
    assert subprocess.check_output([*limited, "-c"], input=listing).count(b": OK\n") == 602


@UNIX
@pytest.mark.parametrize("jobs", ["--jobs=1", "--jobs=2"])
def test_a_verdict_does_not_wait_for_the_next_line(jobs):
    with subprocess.Popen([*COMMAND, "-c", jobs], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(b"e3069283  digits\n")
        assert process.stdout.readline() == b"digits: OK\n"


def test_folders():
    names = ["top/a b", "top/a.txt", "top/a/b", "top/a/c/d", "top/a0", "top/z"]
    for name in reversed(names):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(DIGITS)
    listing = "".join(f"e3069283  {name}\n" for name in [*names, "digits"]).encode()
    assert run("-r", "top", "digits") == run("-r", "top/", "digits") == (0, listing, "")


@UNIX
def test_folders_with_loops_fifos_and_the_output_itself():
    os.mkfifo("fifo")
    for name, target in {"up": ".", "self": "self", "nowhere": "missing", "link": "digits", "piped": "fifo"}.items():
        os.symlink(target, name)
    with open("sums", "wb") as sums:
        assert run("-r", stdout=sums) == (0, None, "")
    assert Path("sums").read_text() == "e3069283  ./digits\ne3069283  ./link\n00000000  ./é mpty\n"


@UNIX
def test_a_sparse_terabyte(roomy):
    os.chdir(roomy)
    with open("sparse", "wb") as file:
        file.seek(1 << 40)
        file.write(DIGITS)
    assert run("sparse") == (0, f"{peer(DIGITS, crc32c_add_zeros(0, 1 << 40)):08x}  sparse\n".encode(), "")


@UNIX
@pytest.mark.parametrize("line", ["e3069283  digits", "#{} x CBF43926", "e3069283 é{}/é"])
@LINUX
def test_memory_does_not_grow_with_the_list(line):
    def peak(lines):
        with subprocess.Popen([*COMMAND, "-c", "--quiet", "--ignore-missing"], stdin=subprocess.PIPE) as process:
            process.stdin.write(LIST.encode())
            process.stdin.writelines(f"{line.format(number)}\n".encode() for number in range(lines))
            status = Path(f"/proc/{process.pid}/status").read_text()
        assert process.returncode == 0
        return int(status.split("VmHWM:")[1].split()[0]) << 10

    assert peak(250_000) < peak(25_000) + (8 << 20)
