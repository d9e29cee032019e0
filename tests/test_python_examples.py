import base64
import random
import runpy
import subprocess
import sys

import boto3
import pytest
from awscrt.checksums import crc32c, crc64nvme
from distributed import Client, LocalCluster
from moto.server import ThreadedMotoServer
from tools import ROOT


def noise(size):
    return random.Random(size).randbytes(size)


@pytest.fixture(autouse=True)
def installed(site, monkeypatch):
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site))


def test_dask(tmp_path):
    data = noise(20_000_003)
    (tmp_path / "file").write_bytes(data)
    example = runpy.run_path(str(ROOT / "examples/dask_ranges.py"))
    with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        whole = example["checksum_on_cluster"](client, tmp_path / "file", 3_000_000)
        assert whole == example["Part"](crc32c(data), len(data))
        command = [sys.executable, ROOT / "examples/dask_ranges.py", "file", cluster.scheduler_address]
        assert subprocess.check_output(command, cwd=tmp_path, text=True) == f"{crc32c(data):08x}  file\n"


@pytest.fixture
def s3(monkeypatch):
    """A client of moto on the loopback interface. The environment leads a new one there too."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    for name, value in {
        "ENDPOINT_URL": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
        "ACCESS_KEY_ID": "test",
        "SECRET_ACCESS_KEY": "test",
        "DEFAULT_REGION": "us-east-1",
        "EC2_METADATA_DISABLED": "true",
    }.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    client = boto3.Session().client("s3")
    client.create_bucket(Bucket="bucket")
    yield client
    server.stop()


@pytest.mark.parametrize(("algorithm", "theirs", "size"), [("CRC32C", crc32c, 4), ("CRC64NVME", crc64nvme, 8)])
def test_multipart(s3, tmp_path, monkeypatch, algorithm, theirs, size):
    def encoded(data):
        return base64.b64encode(theirs(data).to_bytes(size, "big")).decode()

    data, step, sent = noise((10 << 20) + 7), 5 << 20, []
    (tmp_path / "file").write_bytes(data)
    header = f"x-amz-checksum-{algorithm.lower()}"
    s3.meta.events.register("before-send.s3", lambda request, **_: sent.append(request.headers.get(header)))
    upload = runpy.run_path(str(ROOT / "examples/multipart.py"))["upload"]
    with monkeypatch.context() as patch:
        patch.setattr("botocore.httpchecksum._CHECKSUM_CLS", {})  # so that boto3 can compute none
        assert upload(s3, tmp_path / "file", "bucket", "key", algorithm, step) == encoded(data)
    parts = [encoded(data[at : at + step]) for at in range(0, len(data), step)]
    assert [value.decode() for value in sent if value] == [*parts, encoded(data)]
    assert s3.get_object(Bucket="bucket", Key="key")["Body"].read() == data

    (tmp_path / "empty").touch()
    command = [sys.executable, ROOT / "examples/multipart.py", tmp_path / "empty", "bucket", "empty", algorithm]
    assert subprocess.check_output(command, text=True).strip() == encoded(b"")
    with pytest.raises(FileNotFoundError):
        upload(s3, tmp_path / "missing", "bucket", "key")
    assert "Uploads" not in s3.list_multipart_uploads(Bucket="bucket")
