# cython: auto_pickle=False, boundscheck=False, wraparound=False, cdivision=True
"""The per-tree path: the Tree type, and the iterators over a listing."""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport Py_EQ, Py_GE, Py_GT, Py_LE, Py_LT
from cpython.pycapsule cimport PyCapsule_GetPointer
from cpython.ref cimport Py_INCREF, PyObject
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memchr, memcpy, strlen

from functools import partial
from itertools import islice
from os import register_at_fork
from threading import RLock

from treeavoid import _core, _pickles
from treeavoid._model import matching
from treeavoid._model.notations import default_notation
from treeavoid._model.objects import tree_shape
from treeavoid._model.shape import CHILD, size_of
from treeavoid._model.sources import Shaped, pattern_shape, pattern_shapes
from treeavoid._support import checks


cdef extern from "Python.h":
    Py_ssize_t _references "Py_REFCNT"(PyObject*)

cdef extern from *:
    "#define TREEAVOID_NEW(base, kind, none) ((PyTypeObject*)(base))->tp_new((PyTypeObject*)(kind), none, NULL)"
    object _new_object "TREEAVOID_NEW"(object base, object kind, tuple none)

cdef extern from "per_tree.h":
    const char* TREEAVOID_PER_TREE
    const char* TREEAVOID_TESTER
    ctypedef struct PerTree:
        int (*contains)(const void*, const uint32_t*, size_t) noexcept
        const char* (*write)(const uint32_t*, size_t, int, const char*, size_t*) noexcept
        const uint32_t* (*read)(const char*, size_t, int*, size_t*) noexcept
        int (*allows_pattern)(size_t) noexcept

cdef const PerTree* _per_tree = <const PerTree*>PyCapsule_GetPointer(_core.per_tree, TREEAVOID_PER_TREE)
cdef tuple _default_notations = tuple(map(default_notation, range(256)))  # by arity


cdef const char* _plain_text(text, Py_ssize_t* length) noexcept:
    """The bytes of a str, or NULL for anything else or for one that has no UTF-8."""
    if type(text) is not str:
        return NULL
    try:
        return PyUnicode_AsUTF8AndSize(text, length)
    except UnicodeError:
        return NULL


cdef object _read(source, arity):
    cdef int wanted = checks.arity_or_zero(arity)
    if isinstance(source, str):
        return _core.read_tree(checks.utf8(source), wanted)
    if isinstance(source, Symbolic):
        return source._shape  # which says why not
    if isinstance(source, Tree):
        checks.same_arity(wanted or source.arity, source.arity)
        return source._shape
    return tree_shape(source, wanted)


cdef Tree _filled(Tree tree, shape):
    cdef bytes labels = _core.preorder(shape)
    tree._set(<const uint32_t*>PyBytes_AS_STRING(labels), len(labels) // 4, shape[0])
    return tree


cdef bytes _label_bytes(Tree tree):
    return PyBytes_FromStringAndSize(<char*>tree.labels, 4 * tree.length)


cdef str _written(Tree tree, name):
    cdef Py_ssize_t name_length
    cdef size_t length
    cdef const char* notation = _plain_text(name, &name_length)
    cdef const char* text = NULL
    if notation != NULL and <Py_ssize_t>strlen(notation) == name_length:
        text = _per_tree.write(tree.labels, tree.length, tree.arity, notation, &length)
    if text == NULL:
        return _core.write_tree(tree._shape, name)
    return PyUnicode_DecodeUTF8(text, length, NULL)


@cython.final
cdef class Membership:
    """Tests single trees against a class."""

    cdef readonly object tester
    cdef const void* _address
    cdef int _arity
    cdef size_t _pattern_size  # if the class is the avoiders of one pattern

    def __init__(self, tester):
        self.tester, self._arity = tester, tester.arity
        self._address = PyCapsule_GetPointer(tester.address(), TREEAVOID_TESTER)

    cdef int _holds(self, Tree tree) except -1:
        if tree.arity != self._arity:
            checks.same_arity(tree.arity, self._arity)
        cdef int member = _per_tree.contains(self._address, tree.labels, tree.length)
        return member if member >= 0 else self.tester.contains(_label_bytes(tree))

    def holds(self, tree):
        return <bint>self._holds(tree if type(tree) is Tree else Tree(tree, self._arity))


cdef dict _avoiders = {}  # by a pattern's shape, and by its text


cdef Membership _avoiders_of_shape(shape):
    cdef Membership test = _avoiders.get(shape)
    if test is None:
        if len(_avoiders) >= 4096:
            _avoiders.clear()
        test = Membership(_core.Tester(_core.TreeClass([shape], shape[0])))
        test._pattern_size = size_of(shape)
        _avoiders[shape] = test
    return test


cdef Membership _known_avoiders(pattern, int arity):
    """None unless this is one pattern that was used before, and that needs no error."""
    key = pattern if type(pattern) is str else getattr(pattern, "_shape", None)
    cdef Membership test = _avoiders.get(key)
    if test is None or test._arity != arity or not _per_tree.allows_pattern(test._pattern_size):
        return None
    return test


cdef Membership _avoiders_of(pattern, int arity):
    cdef Membership test = _known_avoiders(pattern, arity)
    if test is None:
        test = _avoiders_of_shape(pattern_shape(pattern, arity))
        if type(pattern) is str and len(_avoiders) < 8192:
            _avoiders[pattern] = test
    return test


@cython.final
@cython.freelist(8)
cdef class Tree:
    """An ordered tree in which each vertex has `arity` subtrees, which may be empty.

    The `source` is text in any notation, a preorder, nested lists or tuples with None for each empty
    subtree, or Sage's BinaryTree. Reading it takes O(n), and bad text is a NotationError. Trees are
    immutable and hashable, and are ordered by arity, then size, then preorder.

    >>> t = Tree("2143")
    >>> t.size, t.children
    (4, (Tree('1'), Tree('21')))
    >>> t.format("sage")
    '[[., .], [[., .], .]]'
    """

    def __init__(self, source, arity=None):
        if self.arity != 0:
            raise TypeError("a Tree cannot be changed")
        cdef int found = 0 if arity is None else checks.arity_or_zero(arity)
        cdef Py_ssize_t length
        cdef size_t keys
        cdef const char* text = _plain_text(source, &length)
        cdef const uint32_t* labels = _per_tree.read(text, length, &found, &keys) if text else NULL
        if labels != NULL and self.arity == 0:
            self._set(labels, keys, found)
            return
        shape = _read(source, arity)
        if self.arity == 0:
            _filled(self, shape)

    cdef int _set(self, const uint32_t* labels, Py_ssize_t length, int arity) except -1:
        if length <= <Py_ssize_t>(sizeof(self._inline) // 4):
            self.labels = self._inline
        else:
            self.labels = <uint32_t*>PyMem_Malloc(4 * length)
            if self.labels == NULL:
                raise MemoryError
        memcpy(self.labels, labels, 4 * length)
        self.length = length
        self.arity = arity
        return 0

    def __dealloc__(self):
        if self.labels != self._inline:
            PyMem_Free(self.labels)

    @staticmethod
    def _of(shape):
        return _filled(Tree.__new__(Tree), shape)

    @property
    def _shape(self):
        return _core.from_preorder(_label_bytes(self), self.arity)

    @staticmethod
    def from_children(*children):
        """The tree whose root has these `children`. O(n). Mixed arities are a ValueError.

        >>> Tree.from_children(Tree("1"), Tree(""))
        Tree('21')
        """
        arity = checks.arity_or_zero(len(children))
        nodes = bytes([CHILD]) + b"".join([_read(child, arity)[1] for child in children])
        _core.checked_keys(len(nodes) // arity, arity)
        return Tree._of((arity, nodes))

    @property
    def size(self):
        """The number of vertices (internal nodes)."""
        return self.length // (self.arity - 1)

    @property
    def children(self):
        """The root's `arity` subtrees, empty ones too. The empty tree has none. O(n)."""
        if self.length == 0:
            return ()
        cdef tuple children = PyTuple_New(self.arity)
        cdef Py_ssize_t slot, i, keys, before = 0  # the keys before a subtree, as labels and as places
        cdef bint last
        cdef Tree child
        for slot in range(self.arity):
            # Each subtree but the last follows the key that stands to its right.
            last = slot == self.arity - 1
            keys = (self.length if last else self.labels[before] - 1) - before
            child = Tree.__new__(Tree)
            child._set(self.labels + before + (not last), keys, self.arity)
            for i in range(keys):
                child.labels[i] -= before
            before += keys + 1
            Py_INCREF(child)
            PyTuple_SET_ITEM(children, slot, child)
        return children

    def preorder(self):
        """The search-tree labels, from 1, in preorder. A vertex has `arity` - 1 of them. O(n).

        >>> Tree("[[., .], [., .]]").preorder()
        (2, 1, 3)
        """
        cdef Py_ssize_t i
        return tuple([self.labels[i] for i in range(self.length)])

    def mirror(self):
        """The tree with left and right exchanged. O(n).

        >>> Tree("132").mirror()
        Tree('312')
        """
        return Tree._of(_core.mirror(self._shape))

    def slide(self, vertex, direction, steps=1):
        """The tree after `steps` rotations of a `vertex` in the `direction` "up" or "down". O(n).

        It takes what `TreeClass.slides` gives. If the tree is not binary, or the vertex cannot go
        so far, a ValueError says why.

        >>> Tree("123").slide(3, "up", 2)
        Tree('312')
        """
        sign = 1 if checks.one_of(direction, "the direction", ("up", "down")) == "up" else -1
        vertex, steps = checks.whole(vertex, "the vertex", 1), checks.whole(steps, "steps", 1)
        if vertex > self.size:
            raise ValueError(f"the tree has no vertex {vertex}")
        return Tree._of(_core.slid(self._shape, vertex, sign * min(steps, self.size)))

    def rotate(self, vertex, direction):
        """The tree after one rotation of a `vertex` in the `direction` "up" or "down". O(n).

        A right child goes up, and its parent becomes its left child; going down undoes that. The
        labels keep their order from left to right. A ValueError says why a vertex cannot move.

        >>> Tree("123").rotate(3, "up"), Tree("132").rotate(3, "down")
        (Tree('132'), Tree('123'))
        """
        return self.slide(vertex, direction)

    def format(self, name=None):
        """The tree in the notation of that `name`: by default "preorder" if binary, else "words".

        The others are "sage", "brackets", "parens", "oeis" and "newick", and any other name is a
        ValueError. It takes time in proportion to the length of the text.

        >>> Tree("21").format("newick")
        '((,),);'
        """
        return _written(self, _default_notations[self.arity] if name is None else name)

    def contains(self, pattern):
        """Whether the `pattern` occurs. O(nk) for k pattern vertices, and mostly O(n).

        Bad text is a NotationError, and a pattern of another arity a ValueError.

        >>> Tree("1243").contains("132,00"), Tree("1234").contains("132,00")
        (True, False)
        """
        return not _avoiders_of(pattern, self.arity)._holds(self)

    def avoids(self, *patterns):
        """Whether none of the `patterns` occurs. Each has the time and errors of `contains`.

        >>> Tree("1243").avoids("321,00", "213,11")
        True
        """
        cdef Membership test = _known_avoiders(patterns[0], self.arity) if len(patterns) == 1 else None
        if test is not None:
            return <bint>test._holds(self)
        shapes, _ = pattern_shapes(patterns, self.arity)
        if len(patterns) == len(shapes) == 1 and type(patterns[0]) is str:
            return not self.contains(patterns[0])  # which remembers the text
        for shape in shapes:
            if not _avoiders_of_shape(shape)._holds(self):
                return False
        return True

    def matches(self, pattern):
        """The vertices where the pattern's root can sit, in rising order.

        O(nk) for k pattern vertices. The errors are those of `contains`.

        >>> Tree("1234").matches("123,11")
        [1, 2]
        """
        return matching.matches(self._shape, pattern_shape(pattern, self.arity))

    def embeddings(self, pattern):
        """Every placement, lazily: the images of the pattern's vertices, in rising order of those.

        Those of an unordered pattern are the placements of its different orders. It takes O(nk²)
        at first, and then at most O(nk) for each. The errors are those of `contains`.

        >>> list(Tree("123").embeddings("12,0"))
        [(1, 2), (1, 3), (2, 3)]
        """
        return replayed(partial(matching.embeddings, self._shape, pattern_shape(pattern, self.arity)))

    def __str__(self):
        return _written(self, _default_notations[self.arity])

    def __repr__(self):
        if self.arity == 2:
            return f"Tree({self.format()!r})"
        # The words of a deep tree can be quadratically long.
        return f"Tree({self.format('words' if self.length < 1000 else 'preorder')!r}, arity={self.arity})"

    def _repr_svg_(self):
        from treeavoid._formats.drawing.pictures import notebook_svg

        return notebook_svg(self)

    def __hash__(self):
        cdef uint64_t value = self.arity
        cdef Py_ssize_t i
        for i in range(self.length):
            value = (value ^ self.labels[i]) * 0x100000001b3ULL
        return <Py_ssize_t>((value ^ value >> 29) >> 1)

    def __richcmp__(self, other, int op):
        if not isinstance(other, Tree):
            return NotImplemented
        cdef Tree that = other
        cdef Py_ssize_t i = 0, sign = (self.arity - that.arity) or (self.length - that.length)
        while sign == 0 and i < self.length:
            sign = <Py_ssize_t>self.labels[i] - <Py_ssize_t>that.labels[i]
            i += 1
        if op == Py_LT or op == Py_GE:
            return (sign < 0) == (op == Py_LT)
        if op == Py_GT or op == Py_LE:
            return (sign > 0) == (op == Py_GT)
        return (sign == 0) == (op == Py_EQ)

    def __reduce__(self):
        return _pickles.reduce("tree", self._shape)


Shaped.register(Tree)


cdef long _forks = 0  # between the first process and this one


def _count_fork():
    global _forks
    _forks += 1


register_at_fork(after_in_child=_count_fork)


@cython.final
cdef class Turns:
    """The lock by which threads take turns at an iterator.

    After a fork, the thread whose turn it was is gone. The child then gets an error, and no wait.
    """

    cdef object _acquire, _release
    cdef long _process  # in which the last turn was taken, by its number of forks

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
    """An iterator that threads may share, and that goes on after Ctrl-C, around one that may not.

    `items_from(k)` gives an iterator of the items from the k-th on, from 0. It is called again
    after Ctrl-C or a time-out, since those end a generator. Any other error ends this too, unless
    it is to `retry` after every one.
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
        # A loop has let go of the last tree but one, and filling that again saves half the time.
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


cdef class Symbolic:
    """What a Term holds, so that a loop can make one quickly."""

    cdef readonly bytes _numbers
    cdef readonly object signature

    @classmethod
    def _of(cls, bytes numbers, signature):
        cdef Symbolic term = Symbolic.__new__(cls)
        term._numbers, term.signature = numbers, signature
        return term


@cython.final
cdef class TermIterator(_Rows):
    """The terms of a listing, as objects of a subclass of Symbolic."""

    cdef object _signature
    cdef type _kind
    cdef Symbolic _older, _newer
    cdef unsigned char _padding

    def __init__(self, listing, type kind, signature):
        if not issubclass(kind, Symbolic):
            raise TypeError("a term is Symbolic")
        _Rows.__init__(self, listing, listing.keys)
        self._kind, self._signature, self._padding = kind, signature, len(signature)

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1:
        return self._listing.rows(self._buffer, most, 1)

    def __next__(self):
        # As in TreeIterator, the last term but one is filled again if nothing else holds it.
        cdef Symbolic term = self._older
        if term is None or _references(<PyObject*>term) > 2:
            term = _new_object(Symbolic, self._kind, ())
        cdef const char* row = self._row()
        if row == NULL:
            raise StopIteration
        cdef const char* end = <const char*>memchr(row, self._padding, self._row_bytes)
        cdef bytes numbers = PyBytes_FromStringAndSize(row, self._row_bytes if end == NULL else end - row)
        term._numbers, term.signature = numbers, self._signature
        self._older, self._newer = self._newer, term
        return term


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
