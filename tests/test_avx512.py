"""The AVX-512 kernels, which qemu cannot run, in a Linux that Bochs boots."""

import os
import pty
import re
import shutil
import subprocess
import threading
from contextlib import suppress

from tools import ON_X86, ROOT, build_suite, link_flags, need, need_file, run

KERNELS = "icelake sapphire fold512 fused512 zen5 fused256 cascadelake"
TESTS = "vectors lengths fences page_ends empty many bulk streams block_streams circuit catalogue registers"

# Bochs 2.7 misreports XSAVE's sizes, and has some features only by half.
BOOT = (
    "console=ttyS0,115200 quiet clearcpuid=aperfmperf,fsrm,pku,xsavec noxsaves lapic=notscdeadline tsc=unstable nohpet "
    "mitigations=off nokaslr cryptomgr.notests panic=-1 reboot=t"
)
INIT = """
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/reboot.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static void suite(const char *kernel, char *const *arguments) {
    int status;
    setenv("CRC32C_FFI_KERNEL", kernel, 1);
    if (fork() == 0) {
        execv("/suite", arguments);
    }
    wait(&status);
    dprintf(1, "%s ended with %d\\n", kernel, status);
}

int main(void) {
    suite("listing", (char *[]){"suite", "--kernels", NULL});
    for (const char *const *kernel = (const char *[]){KERNELS, NULL}; *kernel; kernel++) {
        suite(*kernel, (char *[]){"suite", "--quick", "kernel", TESTS, NULL});
    }
    tcdrain(1);
    reboot(RB_POWER_OFF);
}
"""


def strings(words):
    return ", ".join(f'"{word}"' for word in words)


def allow_for_gfni_fault(program):
    """Bochs 2.7 inverts each bit of VGF2P8AFFINEQB's result. An immediate of 255 in place of 0 inverts it back."""
    instruction = re.compile(rb"(\x62..[\x40\x48]\xce[\xc0-\xff])\x00", re.DOTALL)
    code, count = instruction.subn(lambda match: match[1] + b"\xff", program.read_bytes())
    assert count == run("objdump", "-d", program).count("vgf2p8affineqb")
    program.write_bytes(code)


def kernels_to_run(suite):
    """Ice Lake's own, and those that the C suite has not run on this machine."""
    best, *others = KERNELS.split()
    native = run(suite, "--kernels").strip().split(",")
    return [best, *(kernel for kernel in others if kernel not in native)]


def make_disc(libraries, directory):
    """Returns the kernels that it will test."""
    system, disc = directory / "system", directory / "disc"
    shutil.copytree(ROOT / "testdata", system / "testdata")
    build_suite(system, "-static", *link_flags(libraries, "static"), testdata="/testdata")
    kernels = kernels_to_run(system / "suite")
    allow_for_gfni_fault(system / "suite")
    (directory / "init.c").write_text(INIT)
    lists = [f"-DKERNELS={strings(kernels)}", f"-DTESTS={strings(TESTS.split())}"]
    run("cc", "-static", *lists, "-o", system / "init", directory / "init.c")

    disc.mkdir()
    run("bash", "-c", f"find . | cpio -o -H newc >'{disc}/initrd'", cwd=system)
    for path in (
        ROOT / "build/linux/vmlinuz",
        "/usr/lib/ISOLINUX/isolinux.bin",
        "/usr/lib/syslinux/modules/bios/ldlinux.c32",
    ):
        shutil.copy(need_file(path), disc)
    (disc / "isolinux.cfg").write_text(f"default linux\nlabel linux\nkernel vmlinuz\nappend initrd=initrd {BOOT}\n")
    boot = ["-b", "isolinux.bin", "-no-emul-boot", "-boot-load-size", "4", "-boot-info-table"]
    run("genisoimage", "-quiet", *boot, "-o", directory / "disc.iso", disc)
    return kernels


def discard(screen):
    with suppress(OSError):
        while os.read(screen, 1 << 16):
            pass


@ON_X86
def test_c_suite_on_ice_lake(libraries, tmp_path):
    need("bochs", "cpio", "genisoimage")
    kernels = make_disc(libraries, tmp_path)
    (tmp_path / "commands").write_text("continue\nquit\n")
    (tmp_path / "bochsrc").write_text("""
        cpu: model=corei7_icelake_u, ips=100000000, reset_on_triple_fault=0
        megs: 512
        ata0-master: type=cdrom, path=disc.iso, status=inserted
        boot: cdrom
        com1: enabled=1, mode=file, dev=console
        display_library: term
        sound: driver=dummy
        speaker: enabled=0
        panic: action=fatal
        log: log
    """)
    screen, terminal = pty.openpty()
    threading.Thread(target=discard, args=[screen], daemon=True).start()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    command = ["bochs", "-q", "-f", "bochsrc", "-rc", "commands"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"TERM": "vt100"}, timeout=2400, **streams)
    os.close(terminal)

    console = (tmp_path / "console").read_text()
    assert KERNELS.replace(" ", ",") in console
    assert all(f"{kernel} ended with 0\n" in console for kernel in kernels), console
