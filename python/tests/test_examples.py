import base64
import runpy
import subprocess
import sys

from distributed import Client, LocalCluster
from support import ROOT, noise, peer

from crc32c_ffi import Part


def test_dask(tmp_path):
    data = noise(20_000_003)
    (tmp_path / "file").write_bytes(data)
    example = runpy.run_path(str(ROOT / "examples/dask_ranges.py"))
    with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        assert example["checksum_on_cluster"](client, tmp_path / "file", 3_000_000) == Part(peer(data), len(data))
        command = [sys.executable, ROOT / "examples/dask_ranges.py", "file", cluster.scheduler_address]
        assert subprocess.check_output(command, cwd=tmp_path, text=True) == f"{peer(data):08x}  file\n"


def test_multipart():
    def digest(data):
        return peer(data).to_bytes(4, "big")

    def encoded(data):
        return base64.b64encode(digest(data)).decode()

    parts = [noise(5000), noise(5001), noise(7)]
    words = [f"{encoded(part)}:{len(part)}" for part in parts]
    lines = subprocess.check_output([sys.executable, ROOT / "examples/multipart.py", *words], text=True).splitlines()
    assert [line.split()[-1] for line in lines] == [
        encoded(b"".join(parts)),
        encoded(b"".join(map(digest, parts))) + "-3",
    ]
