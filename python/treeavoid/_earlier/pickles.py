"""Brings the data of a pickle to the latest version of its kind."""

from functools import partial
from typing import Any

from treeavoid import _core
from treeavoid._earlier.codes import decoded_definition
from treeavoid._model.families import family_of_space
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature
from treeavoid._model.sources import Space


def _pattern(space: Space, shape: Shape) -> Shape:
    return _core.decoded_pattern(shape, space._engine) if isinstance(space, Signature) else shape


def migrated(kind: str, version: int, data: tuple[Any, ...]) -> tuple[str, int, tuple[Any, ...]]:
    match kind, version:
        case "pattern", 1:
            [shape] = data
            return "pattern", 2, (shape, shape[0])
        case "term pattern", 1:
            numbers, signature = data
            return "pattern", 2, ((0, numbers), signature)
        case ("av", 1) | ("occurrences", 1 | 2):
            shapes, space, *more = data
            latest = 2 if kind == "av" else 3
            return kind, latest, ([_pattern(space, shape) for shape in shapes], space, *more)
        case "definition", 1:
            fields, space = data
            if isinstance(space, Signature):
                fields = decoded_definition(
                    fields, family_of_space(space), partial(_pattern, space)
                )
            return kind, 2, (fields, space)
    return kind, version, data
