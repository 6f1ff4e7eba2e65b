"""Averages of chaotic maps from their periodic orbits.

    result = cyclezeta.run(alpha=0.7, lambda_max=1e8)
    result.diffusion.value, result.diffusion.error
    result.plot()

The work is done by the program `cyclezeta`, which must be on the PATH or named in the environment
variable CYCLEZETA. `load` needs no program.
"""
from .files import Error, load
from .program import CycleWarning, operator, resum, run, simulate, sweep
from .result import Curve, Estimate, Group, Result
from .tables import from_cycles

__all__ = ["Curve", "CycleWarning", "Error", "Estimate", "Group", "Result", "from_cycles", "load",
           "operator", "resum", "run", "simulate", "sweep"]
