"""Short calls: where the exports lie, and when crc32c takes its input itself."""

import re

import pytest
from tools import ON_X86, compile_c, link_flags, run

CALLS = """
#include <crc32c.h>
#include <stdlib.h>
__attribute__((noinline)) void warm(void) { __asm__ volatile(""); }
int main(int count, char **words) {
    static const uint8_t zeros[200];
    size_t size = (size_t)atoi(words[count - 1]);
    uint32_t expected = crc32c_add_zeros(1, size) ^ crc32c(0, 0, zeros);
    warm();
    return crc32c(1, size, zeros) != expected;
}
"""


def test_no_hot_export_straddles_a_cache_line(libraries):
    symbols = re.findall(r"(\w+) T (\w+)", run("nm", "--dynamic", libraries / "libcrc32c_ffi.so"))
    cold = "_(find|new|new_width|free|width|start|kernels?|version)$"
    hot = {name: int(address, 16) % 64 for address, name in symbols if not re.search(cold, name)}
    assert {"crc32c", "crc32c_ffi_crc32c_append", "crc32_model_update"} < hot.keys()
    assert set(hot.values()) == {0}


@ON_X86
@pytest.mark.parametrize("form", ["static", "source"])
def test_only_a_kernel_with_the_instruction_is_passed_by(libraries, source, tmp_path, form):
    """qemu logs the name of each function that it enters."""
    (tmp_path / "calls.c").write_text(CALLS)
    library = link_flags(libraries, form) if form == "static" else [source]
    program = compile_c(tmp_path / "calls", "-static", tmp_path / "calls.c", *library)

    def enters_kernel(processor, kernel, size):
        emulator = ["qemu-x86_64", "-cpu", f"{processor},check=off", "-d", "exec,nochain", "-D", tmp_path / "log"]
        run(*emulator, program, str(size), CRC32C_FFI_KERNEL=kernel)
        return "_update\n" in (tmp_path / "log").read_text().partition(" warm\n")[2]

    for size in (0, 3, 7, 8, 21, 127):
        assert not enters_kernel("Nehalem", None, size)
        assert enters_kernel("Nehalem", "slice8", size)
        assert enters_kernel("Penryn", None, size)
    assert enters_kernel("Nehalem", None, 128)
