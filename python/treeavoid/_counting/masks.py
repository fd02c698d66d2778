"""Membership for arrays of preorders."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from treeavoid import _core
from treeavoid._model.families import Family
from treeavoid._support import progress

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def _integer_rows(rows: ArrayLike) -> NDArray[Any]:
    import numpy as np

    labels = np.asarray(rows)
    if labels.shape == (0,):  # an empty list
        return np.zeros((0, 0), np.uint8)
    if labels.ndim != 2:
        raise ValueError(f"rows must have two axes, with a preorder a row, not {labels.ndim}")
    if labels.size == 0:
        labels = labels.astype(np.uint8)
    if labels.dtype.kind not in "iu":
        raise TypeError(f"rows must hold integers, not {labels.dtype}")
    return labels


def mask(tester: _core.Tester, family: Family, rows: ArrayLike) -> NDArray[np.bool_]:
    import numpy as np

    labels = _integer_rows(rows)
    # The core reads a negative entry as a large one, which in a narrow type could pass.
    too_narrow = np.iinfo(labels.dtype.name).max < family.largest_entry(labels.shape[1])
    kind = np.dtype(np.int64) if too_narrow else labels.dtype.newbyteorder("=")
    members = np.empty(len(labels), bool)
    with progress.task("testing the rows", None):
        tester.mask(np.require(labels, kind, ["C_CONTIGUOUS", "ALIGNED"]), members)
    return members
