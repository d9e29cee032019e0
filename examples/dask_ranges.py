"""Checksums one large file on a Dask cluster whose workers all see it at the same path.

python dask_ranges.py FILE [SCHEDULER_ADDRESS]
"""

import os
import sys

from distributed import Client, LocalCluster

from crc32c_ffi import Part


def checksum_range(path: str, offset: int, size: int) -> Part:
    part = Part(0, 0)
    with open(path, "rb") as file:
        file.seek(offset)
        while part.size < size:
            data = file.read(min(size - part.size, 2 << 20))
            if not data:
                raise OSError(f"{path} ends at {offset + part.size}, earlier than expected")
            part += Part.of(data)
    return part


def checksum_on_cluster(client: Client, path: str, range_size: int = 256 << 20) -> Part:
    path, size = os.path.abspath(path), os.path.getsize(path)
    futures = [
        # Not pure, or Dask would reuse the result after the file has changed.
        client.submit(checksum_range, path, offset, min(range_size, size - offset), pure=False)
        for offset in range(0, size, range_size)
    ]
    return sum(client.gather(futures), Part(0, 0))  # gather keeps the order, which matters


if __name__ == "__main__":
    scheduler = sys.argv[2] if len(sys.argv) > 2 else LocalCluster(host="127.0.0.1", dashboard_address=None)
    with Client(scheduler) as client:
        print(f"{checksum_on_cluster(client, sys.argv[1]).crc:08x}  {sys.argv[1]}")
