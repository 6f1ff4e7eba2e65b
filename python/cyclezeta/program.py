"""Calls the program. Each option is a keyword, with _ for -, as in lambda_max=1e8."""
from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from typing import Any, Callable, Iterator, Mapping, Union

import numpy as np

from .files import Error, Path, load
from .result import Result

PREFIX = "cyclezeta: "
Progress = Union[bool, Callable[[str], object]]


class CycleWarning(UserWarning):
    """One of the program's warnings. `kind` is its name among the `warning_kinds`."""

    def __init__(self, message: str, kind: str = "unclassified") -> None:
        super().__init__(message)
        self.kind = kind


def spell(value: Any) -> str:
    """Numbers keep all their digits."""
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (int, np.integer)):
        return str(int(value))
    if np.ndim(value) > 0:
        return ",".join(map(spell, value))
    return repr(float(value))


def options_of(keywords: Mapping[str, Any]) -> Iterator[str]:
    """An option and its value are one word, so no value can pass for an option."""
    for name, value in keywords.items():
        option = "--" + name.replace("_", "-")
        if name == "check" and value is False:
            yield "--no-check"
        elif value is None or value is False:
            continue
        elif value is True:
            yield option
        elif isinstance(value, Mapping):
            yield from (f"{option}={key}={spell(each)}" for key, each in value.items())
        elif name == "pressure" and not isinstance(value, str):
            yield f"{option}={':'.join(map(spell, value))}"
        else:
            yield f"{option}={spell(value)}"


def locate(name: str, cure: str) -> str:
    found = shutil.which(name)
    if not found:
        raise Error(f"the program '{name}' was not found; {cure}", 127)
    return found


def command_for(ranks: int) -> list[str]:
    program = locate(os.environ.get("CYCLEZETA") or "cyclezeta",
                     "install it and put it on the PATH, or set CYCLEZETA to it")
    if ranks < 1:
        raise Error(f"ranks is {ranks}; give 1 or more")
    if ranks == 1:
        return [program]
    launcher = shlex.split(os.environ.get("MPIRUN") or "mpirun")
    return [locate(launcher[0], "set MPIRUN to a launcher, or use one rank"), *launcher[1:], "-n",
            str(ranks), program]


def show(progress: Progress, line: str) -> None:
    if callable(progress):
        progress(line)
    elif progress:
        print(line, file=sys.stderr, flush=True)


def execute(words: list[str], progress: Progress) -> Any:
    """Returns the JSON. A failure is the last thing said, and may take several lines."""
    said: list[str] = []
    failure: list[str] = []
    with tempfile.TemporaryFile() as printed, subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=printed, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace") as child:
        try:
            for line in (each.rstrip() for each in child.stderr or ()):
                said.append(line)
                if line.startswith(PREFIX + "warning: "):
                    continue
                if line.startswith(PREFIX) or (failure and line.startswith(" ")):
                    failure.append(line.removeprefix(PREFIX))
                elif not failure and line.strip():
                    show(progress, line.split("\r")[-1].replace("\x1b[K", ""))
        except BaseException:
            child.terminate()  # which saves a checkpoint
            child.communicate()
            raise
        if child.wait() != 0:
            raise Error("\n".join(failure or said[-10:])
                        or f"cyclezeta ended with status {child.returncode}", child.returncode)
        printed.seek(0)
        return json.load(printed)


def call(verb: str, operands: list[str], keywords: dict[str, Any]) -> Result:
    """The results go through a file, which is kept only if `output` names it."""
    ranks, progress = keywords.pop("ranks", 1), keywords.pop("progress", True)
    with tempfile.TemporaryDirectory(prefix="cyclezeta-") as scratch:
        output = keywords["output"] = keywords.get("output") or os.path.join(scratch, "result.h5")
        words = [*command_for(ranks), verb, *options_of(keywords), "--json",
                 *(["--alone"] if ranks == 1 else []), *(["--", *operands] if operands else [])]
        report = execute(words, progress)
        for message, kind in zip(report["warnings"], report["warning_kinds"]):
            warnings.warn(CycleWarning(message, kind), stacklevel=3)
        return load(output)


def run(**options: Any) -> Result:
    """Finds the cycles of a map, and gives its averages.

    Parameters go in a dictionary, as in set={"b": 0.2}. Besides the program's options, `ranks` is
    a number of MPI processes, and `progress` is False or a function that takes each line of it.
    The other functions take these too.
    """
    return call("run", [], options)


def sweep(**options: Any) -> Result:
    """Does a run for each value of a parameter, as in vary={"alpha": [0.3, 0.5, 0.7]}."""
    return call("sweep", [], options)


def operator(**options: Any) -> Result:
    """Gives the averages, and any curves, from the transfer operator."""
    return call("operator", [], options)


def simulate(**options: Any) -> Result:
    """Estimates the averages from an ensemble of trajectories."""
    return call("simulate", [], options)


def resum(path: Path, **options: Any) -> Result:
    """Analyses the cycles of a stored run again."""
    return call("resum", [os.fspath(path)], options)
