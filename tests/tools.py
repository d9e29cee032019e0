"""What the system tests share. They build and use the project from outside."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CHECK = "e3069283"  # the CRC-32C of 123456789


def need(*tools):
    for tool in tools:
        if not shutil.which(tool):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")


def attempt(*command, cwd=None, **variables):
    """Returns the exit status, and all that the command printed."""
    need(command[0])
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    done = subprocess.run(
        command,
        cwd=cwd,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=1200,
    )
    return done.returncode, done.stdout


def run(*command, cwd=None, **variables):
    status, output = attempt(*command, cwd=cwd, **variables)
    assert status == 0, output
    return output


def compile_c(output, *arguments, compiler="cc"):
    run(compiler, "-O2", "-Wall", "-Wextra", "-Werror", "-I", ROOT / "include", "-o", output, *arguments)
    return output


def link_flags(libraries, kind):
    if kind == "static":
        return ["-DSTATIC_LIBRARY", libraries / "libcrc32c_ffi.a"]
    return [libraries / "libcrc32c_ffi.so", f"-Wl,-rpath,{libraries}"]


def build_suite(directory, *flags, compiler="cc"):
    sources = (ROOT / "c_tests").glob("*.c")
    testdata = f'-DTESTDATA="{ROOT / "testdata"}"'
    return compile_c(directory / "suite", testdata, "-pthread", *sources, *flags, compiler=compiler)


def run_suite(*command):
    need(command[0])
    assert "forks on" in run(ROOT / "c_tests/run-suite.sh", *command, "--quick")


def build_with_cmake(source, build, *options):
    run("cmake", "-S", source, "-B", build, *options)
    return run("cmake", "--build", build, "--parallel", str(os.cpu_count()))
