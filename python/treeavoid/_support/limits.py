"""The limits on the size of a job."""

from treeavoid import _core
from treeavoid._support.checks import whole


class _Setting:
    """An attribute whose value the core holds, so that both languages obey the same limit."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name
        self._limit: _core.Limit = getattr(_core.Limit, name)

    def __get__(self, instance: object, owner: type | None = None) -> int:
        return _core.limit(self._limit)

    def __set__(self, instance: object, value: int) -> None:
        _core.set_limit(self._limit, min(whole(value, f"limits.{self._name}", 1), 2**63))


class Limits:
    """The limits on the size and the time of a job, which hold for the whole process.

    Work that would pass a limit raises `LimitError`. To change one, assign a positive integer to
    it, as in `limits.seconds = 3600`. Each starts from its environment variable, such as
    `TREEAVOID_MAX_SECONDS`, if that is set.

    Attributes:
        tree_size: The most vertices of a tree. By default it is 10,000,000.
        pattern_size: The most vertices of a pattern. By default it is 64.
        patterns: The most patterns in one set. By default it is 1,000.
        memory: The most bytes for one automaton, table or listing. By default it is 1 GiB.
        seconds: The time for one symbolic computation, such as finding an equation, unless the call
            gives its own `seconds`. By default it is 300.

    >>> from treeavoid import limits
    >>> limits.pattern_size
    64
    """

    __slots__ = ()

    tree_size = _Setting()
    pattern_size = _Setting()
    patterns = _Setting()
    memory = _Setting()
    seconds = _Setting()

    def _values(self) -> dict[str, int]:
        """All limits by their names, so that `_restore` can set them in another process."""
        names = [name for name, value in vars(Limits).items() if isinstance(value, _Setting)]
        return {name: getattr(self, name) for name in names}

    def _restore(self, values: dict[str, int]) -> None:
        for name, value in values.items():
            setattr(self, name, value)

    def __repr__(self) -> str:
        return f"limits({', '.join(f'{name}={value}' for name, value in self._values().items())})"


limits = Limits()
