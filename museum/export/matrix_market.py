"""The generator in Matrix Market form, and the table that says which state each row is."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from museum.export.compiled import Compiled
from museum.export.identifiers import comment
from qas_core.reporting.data import csv_text


def generator_text(compiled: Compiled, table_name: str) -> str:
    """Q - D of TR-14 eq. 7.7, each entry once, row by row."""
    chain = compiled.chain
    places, place_of = np.unique(
        np.concatenate([chain.rows * chain.size + chain.columns, chain.rows * (chain.size + 1)]), return_inverse=True
    )
    rates = np.bincount(place_of, np.concatenate([chain.rates, -chain.rates]), len(places))
    rows, columns = np.divmod(places[rates != 0], chain.size)
    entries = zip((rows + 1).tolist(), (columns + 1).tolist(), rates[rates != 0].tolist(), strict=True)
    lines = [
        "%%MatrixMarket matrix coordinate real general",
        *([f"% Title: {comment(compiled.title)}"] if compiled.title else []),
        "% The generator of a Markov chain, from QAS. Entry (i, j) is the rate from state i to state j.",
        f"% Each row sums to 0. The states are in {comment(table_name)}",
        f"{chain.size} {chain.size} {len(rows)}",
        *(f"{row} {column} {rate!r}" for row, column, rate in entries),
    ]
    return "\n".join(lines) + "\n"


def state_table_text(compiled: Compiled) -> str:
    """The first two headings have a space, so no element's name can be the same."""
    columns = dict(_state_columns(compiled))
    table = np.column_stack([np.zeros((compiled.chain.size, 0), np.uint8), *columns.values()])
    rows = (
        ",".join(map(str, (number, chance or 0, *values.tolist())))
        for number, (chance, values) in enumerate(zip(compiled.chain.start.tolist(), table, strict=True), 1)
    )
    return "\n".join([csv_text([("state number", "start probability", *columns)]), *rows]) + "\n"


def _state_columns(compiled: Compiled) -> Iterator[tuple[str, NDArray[np.integer]]]:
    """Each element's state as results see it, and then its variables, if they say more than that."""
    for element in compiled.network.elements.values():
        state, top = np.zeros(compiled.chain.size, np.int32), 0
        variables: dict[str, NDArray[np.integer]] = {}
        for index, grid in compiled.grids(element):
            part = compiled.network.parts[index]
            values = compiled.space.values(index, grid.ndim)
            state += grid[values]
            top += int(grid[part.states].max())
            for name, column, length in zip(part.variables, values, grid.shape, strict=True):
                if length > 1:
                    variables[f"{part.name}.{name}"] = column
        if top:
            yield element.name, state
        if len(variables) > 1 or not all(np.array_equal(column, state) for column in variables.values()):
            yield from variables.items()
