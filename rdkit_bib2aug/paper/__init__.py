"""The method of Yamashita et al. in plain Python: slow, exact, and apart from the native search.

Trees become one-ring graphs, and those become bi-block graphs, each from its one parent.
docs/paper.md says where and why the code departs from the printed procedures.
"""

from .admissible import admissible_pairs
from .chain import augment, iter_graphs
from .children import children, potential_edges
from .codes import child_check, parent
from .feasibility import relaxed_bounds
from .monocyclic import iter_monocyclic
from .multitrees import iter_trees

__all__ = [
    "admissible_pairs",
    "augment",
    "child_check",
    "children",
    "iter_graphs",
    "iter_monocyclic",
    "iter_trees",
    "parent",
    "potential_edges",
    "relaxed_bounds",
]
