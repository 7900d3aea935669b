"""Exact maximum flows and minimum cuts on many threads."""

from pflow import _library, classic, closure, cost, cuts, matching, parametric, vision
from pflow import maxflow as maxflow  # not in __all__, where they would hide the real packages
from pflow import networkx as networkx
from pflow import scipy as scipy
from pflow._options import Progress
from pflow.errors import (
    CancelledError,
    Error,
    FileError,
    InvalidError,
    LimitError,
    OutOfMemoryError,
    RejectedError,
    UnboundedError,
)
from pflow.graph import Graph, algorithms
from pflow.grid import Grid, grid_steps
from pflow.io import FileGraph, read, write
from pflow.solution import Solution
from pflow.warm import Solver

__version__ = _library.version()

__all__ = [
    "FileGraph",
    "Graph",
    "Grid",
    "Solution",
    "Solver",
    "algorithms",
    "grid_steps",
    "read",
    "write",
    "classic",
    "closure",
    "cost",
    "cuts",
    "matching",
    "parametric",
    "vision",
    "CancelledError",
    "Error",
    "FileError",
    "InvalidError",
    "LimitError",
    "OutOfMemoryError",
    "Progress",
    "RejectedError",
    "UnboundedError",
]
