import pickle
import pickletools
import re

import pytest
from support import DIGITS, DIGITS_CRC

from crc32c_ffi import CRC32CHash, Model, Part

# Users keep these. Add to the list; never change it. Each hash object has had "1234".
STORED = [
    # As version 1.0.0 first wrote them.
    ("part", b"ccrc32c_ffi\nPart\np0\n(L3808858755L\nI9\ntp1\nRp2\n."),
    ("part", b"\x80\x02ccrc32c_ffi\nPart\nq\x00\x8a\x05\x83\x92\x06\xe3\x00K\t\x86q\x01Rq\x02."),
    (
        "part",
        b"\x80\x04\x95$\x00\x00\x00\x00\x00\x00\x00\x8c\ncrc32c_ffi\x94\x8c\x04Part\x94\x93\x94\x8a\x05\x83"
        b"\x92\x06\xe3\x00K\t\x86\x94R\x94.",
    ),
    ("e3069283", b"c__builtin__\ngetattr\np0\n(ccrc32c_ffi\nModel\np1\nVfind\np2\ntp3\nRp4\n(Vcrc32c\np5\ntp6\nRp7\n."),
    (
        "e3069283",
        b"\x80\x02c__builtin__\ngetattr\nq\x00ccrc32c_ffi\nModel\nq\x01X\x04\x00\x00\x00findq\x02\x86q\x03R"
        b"q\x04X\x06\x00\x00\x00crc32cq\x05\x85q\x06Rq\x07.",
    ),
    (
        "e3069283",
        b"\x80\x04\x95G\x00\x00\x00\x00\x00\x00\x00\x8c\x08builtins\x94\x8c\x07getattr\x94\x93\x94\x8c\ncrc"
        b"32c_ffi\x94\x8c\x05Model\x94\x93\x94\x8c\x04find\x94\x86\x94R\x94\x8c\x06crc32c\x94\x85\x94R\x94.",
    ),
    ("fc891918", b"ccrc32c_ffi\nModel\np0\n(I79764919\nL4294967295L\nI00\nI00\nL4294967295L\ntp1\nRp2\n."),
    (
        "fc891918",
        b"\x80\x02ccrc32c_ffi\nModel\nq\x00(J\xb7\x1d\xc1\x04\x8a\x05\xff\xff\xff\xff\x00\x89\x89\x8a\x05"
        b"\xff\xff\xff\xff\x00tq\x01Rq\x02.",
    ),
    (
        "fc891918",
        b"\x80\x04\x952\x00\x00\x00\x00\x00\x00\x00\x8c\ncrc32c_ffi\x94\x8c\x05Model\x94\x93\x94(J\xb7\x1d"
        b"\xc1\x04\x8a\x05\xff\xff\xff\xff\x00\x89\x89\x8a\x05\xff\xff\xff\xff\x00t\x94R\x94.",
    ),
    (
        "e3069283",
        b"\x80\x02ccrc32c_ffi\nCRC32CHash\nq\x00)\x81q\x01N}q\x02X\x04\x00\x00\x00_crcq\x03\x8a\x05\xee\xf4"
        b":\xf6\x00s\x86q\x04b.",
    ),
    (
        "e3069283",
        b"\x80\x04\x955\x00\x00\x00\x00\x00\x00\x00\x8c\ncrc32c_ffi\x94\x8c\nCRC32CHash\x94\x93\x94)\x81"
        b"\x94N}\x94\x8c\x04_crc\x94\x8a\x05\xee\xf4:\xf6\x00s\x86\x94b.",
    ),
    # Forms that came later.
    (
        "e3069283",
        b"ccopy_reg\n__newobj__\np0\n(ccrc32c_ffi\nCRC32CHash\np1\ntp2\nRp3\n(N(dp4\nV_crc\np5\nL4131058926L\nstp6\nb.",
    ),
    (
        "ae8b14860a799888",
        b"\x80\x02c__builtin__\ngetattr\nq\x00ccrc32c_ffi\nModel\nq\x01X\x04\x00\x00\x00findq\x02\x86q\x03R"
        b"q\x04X\x04\x00\x00\x00nvmeq\x05\x85q\x06Rq\x07.",
    ),
    (
        "6c40df5f0b497347",
        b"\x80\x02cfunctools\npartial\nq\x00ccrc32c_ffi\nModel\nq\x01\x85q\x02Rq\x03(h\x01)}q\x04X\x05\x00"
        b"\x00\x00widthq\x05K@sNtq\x06b(\x8a\x08\x936\xea\xa9\xeb\xe1\xf0BK\x00\x89\x89K\x00tq\x07Rq\x08.",
    ),
    (
        "ae8b14860a799888",
        b"\x80\x02c__builtin__\ngetattr\nq\x00ccrc32c_ffi\nModel\nq\x01X\x03\x00\x00\x00newq\x02\x86q\x03Rq"
        b"\x04h\x00h\x01X\x04\x00\x00\x00findq\x05\x86q\x06Rq\x07X\x04\x00\x00\x00nvmeq\x08\x85q\tRq\n\x85q"
        b"\x0bRq\x0cN}q\rX\x04\x00\x00\x00_crcq\x0e\x8a\x08\xd4q\xff\xe2\xe7\xdb\xf5)s\x86q\x0fb.",
    ),
    (
        "ae8b14860a799888",
        b"\x80\x04\x95\x83\x00\x00\x00\x00\x00\x00\x00\x8c\x11crc32c_ffi._model"
        b"\x94\x8c\tModel.new\x94\x93\x94\x8c\x08builtins\x94\x8c\x07ge"
        b"tattr\x94\x93\x94\x8c\ncrc32c_ffi\x94\x8c\x05Model\x94\x93"
        b"\x94\x8c\x04find\x94\x86\x94R\x94\x8c\x04nvme\x94\x85\x94R\x94\x85\x94R\x94N}\x94"
        b"\x8c\x04_crc\x94\x8a\x08\xd4q\xff\xe2\xe7\xdb\xf5)s\x86\x94b.",
    ),
    (
        "ae8b14860a799888",
        b"\x80\x04\x95b\x00\x00\x00\x00\x00\x00\x00\x8c\x08builtins\x94\x8c\x07getatt"
        b"r\x94\x93\x94h\x02\x8c\ncrc32c_ffi\x94\x8c\x05Model\x94\x93\x94\x8c"
        b"\x04find\x94\x86\x94R\x94\x8c\x04nvme\x94\x85\x94R\x94\x8c\x03new\x94\x86\x94R"
        b"\x94)R\x94N\x8a\x08\xd4q\xff\xe2\xe7\xdb\xf5)\x86\x94b.",
    ),
    (
        "e3069283",
        b"\x80\x04\x95+\x00\x00\x00\x00\x00\x00\x00\x8c\ncrc32c_ffi\x94\x8c\nCRC3"
        b"2CHash\x94\x93\x94)\x81\x94N\x8a\x05\xee\xf4:\xf6\x00\x86\x94b.",
    ),
    (
        "4b37",
        b"\x80\x04\x95\x83\x00\x00\x00\x00\x00\x00\x00\x8c\x08builtins\x94\x8c\x07getatt"
        b"r\x94\x93\x94\x8c\tfunctools\x94\x8c\x07partial\x94\x93\x94\x8c\n"
        b"crc32c_ffi\x94\x8c\x05Model\x94\x93\x94\x85\x94R\x94(h\x08)}"
        b"\x94\x8c\x05width\x94K\x10sNt\x94b(M\x05\x80M\xff\xff\x88\x88K\x00t\x94R"
        b"\x94\x8c\x03new\x94\x86\x94R\x94)R\x94NM\xba0\x86\x94b.",
    ),
]


@pytest.mark.parametrize(("check", "stored"), STORED, ids=range(len(STORED)))
def test_stored_pickles_open(check, stored):
    opened = pickle.loads(stored)
    if check == "part":
        assert opened == Part(DIGITS_CRC, 9)
    elif isinstance(opened, Model):
        assert opened.checksum(DIGITS) == int(check, 16)
    else:
        opened.update(b"56789")
        assert opened.hexdigest() == check


class Labelled(CRC32CHash):
    def __init__(self, label):
        super().__init__(b"1234")
        self.label = label


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(protocol):
    originals = [CRC32CHash(b"1234"), Labelled("x"), Model(7, 1, False, True, 2, width=64).new(b"1234")]
    stored = pickle.dumps(originals, protocol)
    words = [
        word for _, text, _ in pickletools.genops(stored) if isinstance(text, str) for word in re.split("[ .]", text)
    ]
    assert [word for word in words if re.match("_[^_]", word)] == []
    twins = pickle.loads(stored)
    for running in originals + twins:
        running.update(b"56789")
    assert [(type(h), h.digest()) for h in twins] == [(type(h), h.digest()) for h in originals]
    assert twins[1].label == "x"
    assert pickle.loads(pickle.dumps(Part(DIGITS_CRC, 9), protocol)) == Part(DIGITS_CRC, 9)
