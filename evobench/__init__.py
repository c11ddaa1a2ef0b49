"""Rerun the experiments of evolutionary-computation papers, and see which numbers hold."""

from evobench.api import Result, load, minimize, run
from evobench.inputs.errors import InputError

__version__ = "0.3.0"
__all__ = ["InputError", "Result", "load", "minimize", "run"]
