"""What tools that read signatures see."""

import ast
import graphlib
import inspect
import typing
from pathlib import Path

import pytest

import crc32c_ffi
from crc32c_ffi import CRC32CHash, Model


def test_signatures_and_docstrings():
    assert list(inspect.signature(crc32c_ffi.crc32c).parameters) == ["data", "value"]
    assert list(inspect.signature(CRC32CHash).parameters) == ["data", "usedforsecurity"]
    assert inspect.signature(Model.find("xz").checksum).parameters["value"].default is None
    assert crc32c_ffi.crc32c.__doc__.startswith("Return the CRC-32C of data")


@pytest.mark.parametrize("name", crc32c_ffi.__all__)
def test_type_hints_can_be_evaluated(name):
    public = getattr(crc32c_ffi, name)
    assert "return" in typing.get_type_hints(public) or not inspect.isfunction(public)
    for key, member in inspect.getmembers(public, lambda it: inspect.isfunction(it) or inspect.ismethod(it)):
        if not key.startswith("__annotate"):  # Python's own, from 3.14 on
            assert "return" in typing.get_type_hints(member)


def test_imports_run_one_way():
    imports = {
        path.stem: {
            name
            for node in ast.walk(ast.parse(path.read_text()))
            if isinstance(node, ast.ImportFrom) and node.level
            for name in ([node.module] if node.module else [alias.name for alias in node.names])
        }
        for path in Path(crc32c_ffi.__file__).parent.glob("*.py")
    }
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert max(order.index("_file"), order.index("_hash")) < order.index("_model")


def test_the_type_of_a_hash_object_has_a_name():
    assert type(Model.find("xz").new()) is typing.get_type_hints(Model.new)["return"] is crc32c_ffi.Hash
    assert isinstance(CRC32CHash(), crc32c_ffi.Hash)
    with pytest.raises(TypeError, match=r"model\.new"):
        crc32c_ffi.Hash()
