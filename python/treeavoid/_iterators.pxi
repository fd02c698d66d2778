# Part of _tree.pyx: the public iterators, which threads may share and which survive Ctrl-C.

cdef long _forks = 0  # the number of forks that led from the first process to this one


def _count_fork():
    global _forks
    _forks += 1


register_at_fork(after_in_child=_count_fork)


@cython.final
cdef class Turns:
    """The lock by which threads take turns at an iterator.

    After a fork, the thread whose turn it was is gone. The child gets an error instead of waiting.
    """

    cdef object _acquire, _release
    cdef long _process  # the value of _forks in the process that took the last turn

    def __init__(self):
        lock = RLock()
        self._acquire, self._release, self._process = lock.acquire, lock.release, _forks

    cdef int take(self) except -1:
        if not self._acquire(False):
            if self._process != _forks:
                raise RuntimeError(
                    "another thread was inside this iterator when the process was forked; "
                    "make a new iterator in the child"
                )
            self._acquire()
        self._process = _forks
        return 0

    def __enter__(self):
        self.take()

    def __exit__(self, kind, error, trace):
        self._release()


@cython.final
cdef class Resumable:
    """Wraps a plain iterator so that threads may share it, and so that it goes on after Ctrl-C.

    `items_from(k)` gives an iterator that leaves out the first k items. It is called again after
    Ctrl-C or a time-out, since those end a generator. Any other error ends the wrapper too, unless
    `retry` is set.

    It is compiled, so that no signal is handled between taking an item and handing it over.
    """

    cdef object _items_from, _items
    cdef Turns _turns
    cdef Py_ssize_t _taken
    cdef bint _retry, _is_running

    def __init__(self, items_from, retry=False):
        self._items_from, self._retry, self._turns = items_from, retry, Turns()

    def __iter__(self):
        return self

    def __next__(self):
        self._turns.take()
        try:
            return self._next_item()
        finally:
            self._turns._release()

    cdef object _next_item(self):
        if self._is_running:
            raise ValueError("this iterator is already running")
        if self._items_from is None:
            raise StopIteration
        self._is_running = True
        try:
            if self._items is None:
                self._items = self._items_from(self._taken)
            item = next(self._items)
        except BaseException as stop:
            self._items = None
            is_error = isinstance(stop, Exception) and not isinstance(stop, TimeoutError)
            if isinstance(stop, StopIteration) or (is_error and not self._retry):
                self._items_from = None
            raise
        finally:
            self._is_running = False
        self._taken += 1
        return item

    def close(self):
        """Ends it early, and lets go of any file or thread."""
        with self._turns:
            self._items_from = self._items = None

    def __reduce__(self):
        raise TypeError("a running iterator cannot be pickled")


def replayed(start):
    """A Resumable of the items of `start()`, which must give the same ones at each call."""
    return Resumable(lambda taken: islice(start(), taken, None))


cdef class _Rows:
    """Takes rows from a listing in bulk, and hands them out singly. Threads may share it."""

    def __init__(self, listing, Py_ssize_t row_bytes):
        if self._listing is not None:
            raise TypeError("an iterator cannot be restarted")
        self._listing = listing
        self._lock = Turns()
        self._row_bytes = row_bytes
        self._capacity = max(1, 65536 // (row_bytes + 1))
        self._buffer = bytearray(self._capacity * row_bytes + 1)
        self._data = PyByteArray_AS_STRING(self._buffer)

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1:
        return self._listing.rows(self._buffer, most, 4)

    cdef int _refill(self) except -1:
        PyErr_CheckSignals()
        with self._lock:
            if self._taken == self._count:
                self._count = self._fetch(self._capacity)
                self._taken = 0
        return 0

    cdef char* _row(self) except? NULL:
        if self._taken == self._count:
            self._refill()
            if self._count == 0:
                return NULL
        self._taken += 1
        return self._data + (self._taken - 1) * self._row_bytes

    def __iter__(self):
        return self

    def __reduce__(self):
        raise TypeError("a running listing cannot be pickled")


@cython.final
cdef class TreeIterator(_Rows):
    """The trees of a listing."""

    def __init__(self, listing, int arity):
        _Rows.__init__(self, listing, 4 * listing.keys)
        self.length = listing.keys
        self.arity = arity

    cdef const uint32_t* advance(self) except? NULL:
        return <const uint32_t*>self._row()

    def __next__(self):
        # A for loop has let go of the last tree but one. If only `_older` and `tree` refer to it, it is
        # filled again, which saves half the time.
        cdef Tree tree = self._older
        if tree is None or _references(<PyObject*>tree) > 2:
            tree = Tree.__new__(Tree)
        cdef const uint32_t* labels = self.advance()
        if labels == NULL:
            raise StopIteration
        if tree.arity == 0:
            tree._set(labels, self.length, self.arity)
        else:
            memcpy(tree.labels, labels, 4 * self.length)
        self._older, self._newer = self._newer, tree
        return tree


@cython.final
cdef class TermIterator(_Rows):
    """The terms of a listing."""

    cdef Symbols _symbols
    cdef Term _older, _newer

    def __init__(self, listing, signature):
        _Rows.__init__(self, listing, listing.keys)
        self._symbols = _symbols_of(signature)

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1:
        return self._listing.rows(self._buffer, most, 1)

    def __next__(self):
        # As in TreeIterator, the last term but one is filled again if nothing else holds it.
        cdef Term term = self._older
        if term is None or _references(<PyObject*>term) > 2:
            term = Term.__new__(Term)
        cdef const char* row = self._row()
        if row == NULL:
            raise StopIteration
        cdef const char* end
        if self._symbols.has_lists:  # the end of a list has the same number as the padding
            end = row + self._symbols.subterm_end(<const uint8_t*>row, 0)
        else:
            end = <const char*>memchr(row, self._symbols.end, self._row_bytes)
        term._set(PyBytes_FromStringAndSize(row, self._row_bytes if end == NULL else end - row), self._symbols)
        self._older, self._newer = self._newer, term
        return term


@cython.final
cdef class PathIterator(_Rows):
    """The paths of a listing, as text. `letters` has one for each step, in ASCII."""

    cdef bytes _letters

    def __init__(self, listing, bytes letters):
        _Rows.__init__(self, listing, listing.keys)
        self._letters = letters

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1:
        return self._listing.rows(self._buffer, most, 1)

    def __next__(self):
        cdef const uint8_t* row = <const uint8_t*>self._row()
        if row == NULL:
            raise StopIteration
        # Every path has a hidden end, whose number comes after those of the steps.
        cdef const uint8_t* end = <const uint8_t*>memchr(row, len(self._letters), self._row_bytes)
        cdef str path = PyUnicode_New(end - row, 127)
        cdef const char* letters = PyBytes_AS_STRING(self._letters)
        cdef char* text = <char*>PyUnicode_DATA(path)
        cdef Py_ssize_t i
        for i in range(end - row):
            text[i] = letters[row[i]]
        return path


@cython.final
cdef class SlideIterator(_Rows):
    """The slides between the trees of a listing."""

    def __init__(self, listing):
        _Rows.__init__(self, listing, 8)
        listing.skip(1)

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1:
        return self._listing.slides(self._buffer, most)

    def __next__(self):
        cdef const int32_t* slide = <const int32_t*>self._row()
        if slide == NULL:
            raise StopIteration
        cdef int32_t vertex = slide[0], steps = slide[1]
        return (vertex, "up", steps) if steps > 0 else (vertex, "down", -steps)


@cython.final
cdef class BatchIterator:
    """The trees of a listing as arrays. A batch that Ctrl-C cuts short is finished by the next call."""

    cdef object _listing, _allocate, _lock, _batch
    cdef Py_ssize_t _filled

    def __init__(self, listing, allocate):
        self._listing = listing
        self._allocate = allocate
        self._lock = Turns()

    def __iter__(self):
        return self

    def __next__(self):
        cdef Py_ssize_t count = 1
        with self._lock:
            if self._batch is None:
                self._batch, self._filled = self._allocate(), 0
            batch = self._batch
            while count > 0 and self._filled < len(batch):
                PyErr_CheckSignals()
                rest = batch[self._filled :]
                count = self._listing.rows(rest, len(rest), batch.itemsize)
                self._filled += count
            self._batch = None
            if self._filled == 0:
                raise StopIteration
            return batch if self._filled == len(batch) else batch[: self._filled].copy()

    def __reduce__(self):
        raise TypeError("a running listing cannot be pickled")
