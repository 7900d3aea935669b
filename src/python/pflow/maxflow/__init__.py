"""A stand-in for PyMaxflow 1.3: `import pflow.maxflow as maxflow`."""

from pflow.maxflow import fastmin
from pflow.maxflow._graph import GraphFloat, GraphInt
from pflow.maxflow._structures import moore_structure, vonNeumann_structure
from pflow.maxflow.fastmin import abswap_grid, aexpansion_grid

__version__ = "1.3.2"  # of the interface, for scripts that ask

Graph: dict[type, type[GraphInt] | type[GraphFloat]] = {int: GraphInt, float: GraphFloat}

__all__ = [
    "Graph",
    "GraphFloat",
    "GraphInt",
    "abswap_grid",
    "aexpansion_grid",
    "fastmin",
    "moore_structure",
    "vonNeumann_structure",
]
