"""Every molecule whose path frequencies lie within bounds around a seed compound."""

import pkgutil

__version__ = "0.1.0"

# Run from an unbuilt checkout, this folder shadows the installed package and lacks `_core`.
__path__ = pkgutil.extend_path(__path__, __name__)

from . import paper
from .bounds.bounds import Bounds
from .checks.validation import validate
from .errors import Bib2AugError, SearchTimeout
from .graphs.graph import ChemicalGraph
from .results.candidates import Candidates, RejectedGraphWarning, generate
from .results.many import generate_many
from .runs.run import open_run, run
from .search.graphs import count_graphs, iter_graphs
from .search.stream import Status
from .seeds.adapters import path_frequencies, to_graph, to_mol
from .workbench.estimate import estimate
from .workbench.explain import explain
from .workbench.nearest import nearest
from .workbench.sample import sample
from .workbench.survey import survey

__all__ = [
    "Bib2AugError",
    "Bounds",
    "Candidates",
    "ChemicalGraph",
    "RejectedGraphWarning",
    "SearchTimeout",
    "Status",
    "count_graphs",
    "estimate",
    "explain",
    "generate",
    "generate_many",
    "iter_graphs",
    "nearest",
    "open_run",
    "paper",
    "path_frequencies",
    "run",
    "sample",
    "survey",
    "to_graph",
    "to_mol",
    "validate",
]
