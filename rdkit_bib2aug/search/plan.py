"""Translates bounds into the numbers that the native search takes."""

from collections.abc import Collection

from .. import _core
from ..bounds.bounds import Bounds
from ..errors import LimitError
from ..graphs.colour import parse_colour
from ..graphs.graph import Palette
from ..graphs.paths import BOND_ORDERS, Path
from ..graphs.topology import ring_count
from .route import choose_route
from .stream import native_limits

# The tables hold a state for each stretch of each listed path.
_MAX_STRETCHES = 3_000_000


def palette_of(bounds: Bounds) -> Palette:
    return tuple(sorted(map(parse_colour, bounds.atoms)))


def make_plan(
    bounds: Bounds,
    *,
    seed_first: bool = True,
    ring_sizes: Collection[int] | None = None,
    nothing_fits: bool = False,
    route: _core.Route | None = None,
) -> _core.Plan:
    """`ring_sizes` only prunes: graphs with other rings can remain.

    A `route` is a wish: bounds that the search by parts cannot take are grown.
    """
    palette = palette_of(bounds)
    numbers = {str(colour): index for index, colour in enumerate(palette)} | BOND_ORDERS
    colours = [
        (
            colour.valence,
            *bounds.atoms[str(colour)],
            [colour.smiles(hydrogens) for hydrogens in range(colour.valence + 1)],
            str(colour) in ("C", "N"),
        )
        for colour in palette
    ]
    paths = []
    hydrogens = bounds.hydrogens or (0, _core.UNBOUNDED)
    for path, (lower, upper) in bounds.listed.items():
        if all(token in numbers for token in path):
            paths.append(([numbers[token] for token in path], _capped(lower), _capped(upper)))
        elif lower:
            nothing_fits = True  # a required path has an absent atom
    if nothing_fits:
        hydrogens = _core.UNBOUNDED, 0
    _check_table_size(bounds.listed)
    seed = bounds.seed_graphs[0] if seed_first and bounds.seed_graphs else None
    sizes = range(1, _core.MAX_ATOMS + 1) if ring_sizes is None else ring_sizes
    with native_limits():
        return _core.Plan(
            colours=colours,
            paths=paths,
            ban_long=bounds.unlisted == "ban-long",
            cutoff=min(bounds.cutoff, _core.MAX_ATOMS),
            max_bond_order=bounds.max_bond_order,
            ring_counts=sum({1 << ring_count(name) for name in bounds.ring_classes}),
            biblock="biblock" in bounds.ring_classes,
            monoblock="monoblock" in bounds.ring_classes,
            ring_sizes=sum({1 << (size - 1) for size in sizes}),
            hydrogens=(_capped(hydrogens[0]), _capped(hydrogens[1])),
            seed=seed.numbered(palette) if seed and set(seed.atoms) <= set(palette) else None,
            route=route or choose_route(bounds),
        )


def _capped(bound: int | None) -> int:
    return _core.UNBOUNDED if bound is None else min(bound, _core.UNBOUNDED)


def _check_table_size(paths: Collection[Path]) -> None:
    if sum(len(path) ** 2 for path in paths) > 8 * _MAX_STRETCHES:
        raise LimitError("the listed paths are too many and too long; lower max_length")
