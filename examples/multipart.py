"""Uploads a file to S3 in parts, and reads each byte for its checksum only once.

python multipart.py FILE BUCKET KEY [CRC64NVME|CRC32C]

The object's checksum is the CRC of all its bytes, however they were split. It comes
from the parts' CRCs and sizes, and S3 refuses the upload if it has another.
"""

import sys
from typing import Any

import boto3

from crc32c_ffi import Model, to_base64


def upload(s3: Any, path: str, bucket: str, key: str, algorithm: str = "CRC64NVME", part_size: int = 8 << 20) -> str:
    """Return the object's checksum, in base64. S3 takes at most 10,000 parts."""
    model, field = Model.find(algorithm), f"Checksum{algorithm}"
    started = s3.create_multipart_upload(
        Bucket=bucket, Key=key, ChecksumAlgorithm=algorithm, ChecksumType="FULL_OBJECT"
    )
    target = {"Bucket": bucket, "Key": key, "UploadId": started["UploadId"]}
    try:
        parts: list[dict[str, object]] = []
        whole, size = model.start, 0
        with open(path, "rb") as file:
            while (data := file.read(part_size)) or not parts:  # an empty file is one empty part
                crc = model.checksum(data)
                whole, size = model.append(whole, len(data), crc), size + len(data)
                # Given a checksum, boto3 does not compute one.
                part = {"PartNumber": len(parts) + 1, field: to_base64(crc, width=model.width)}
                parts.append({"ETag": s3.upload_part(Body=data, **target, **part)["ETag"], **part})
        checksum = to_base64(whole, width=model.width)
        s3.complete_multipart_upload(
            MultipartUpload={"Parts": parts},
            ChecksumType="FULL_OBJECT",
            MpuObjectSize=size,
            **target,
            **{field: checksum},
        )
    except BaseException:
        s3.abort_multipart_upload(**target)  # or the parts stay, and are paid for
        raise
    return checksum


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    path, bucket, key, algorithm, *_ = *sys.argv[1:], "CRC64NVME"
    print(upload(boto3.client("s3"), path, bucket, key, algorithm))
