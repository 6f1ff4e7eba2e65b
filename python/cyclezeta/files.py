"""Reads the HDF5 files that the program writes."""
from __future__ import annotations

import os
from typing import Any, Union

import h5py
import numpy as np

from .result import Estimate, Group, Result

FORMAT_VERSION = 1
Path = Union[str, "os.PathLike[str]"]


class Error(Exception):
    """A failure, in the program's own words. `status` is 2 for bad input, and 75 for a job that
    stopped at a checkpoint."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


def convert(value: Any) -> Any:
    """Text becomes str, and a single number Python's own."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, np.ndarray) and value.dtype.kind == "S":
        return np.array([convert(text) for text in value], dtype=str)
    return value.item() if isinstance(value, np.generic) else value


def read_group(group: Any) -> Group | Estimate:
    found = Group((name, convert(value)) for name, value in group.attrs.items())
    if group.name == "/":
        found["map_name"] = found.pop("map")
    for name, member in group.items():
        found[name] = read_group(member) if isinstance(member, h5py.Group) else convert(member[()])
    if set(found) - {"n_prime", "z_prime"} == {"value", "error", "method"}:
        return Estimate(**found)
    return found


def load(path: Path) -> Result:
    """Reads a file of any kind and version, whole, and closes it."""
    name = os.fspath(path)
    if not os.path.isfile(name):
        raise Error(f"there is no file '{name}'; check its name")
    try:
        with h5py.File(name, "r") as file:
            if convert(file.attrs.get("format")) != "cyclezeta":
                raise Error(f"'{name}' is not a cyclezeta file; name one that cyclezeta wrote")
            if file.attrs["format_version"] > FORMAT_VERSION:
                raise Error(f"'{name}' has a later format; use a newer cyclezeta package")
            contents = read_group(file)
    except (OSError, KeyError, RuntimeError) as problem:
        raise Error(f"'{name}' is damaged, or is no HDF5 file ({problem}); name a whole file that "
                    "cyclezeta wrote") from problem
    assert isinstance(contents, Group)
    return Result(contents)
