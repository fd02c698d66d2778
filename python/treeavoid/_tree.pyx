# cython: auto_pickle=False, boundscheck=False, wraparound=False, cdivision=True
"""`Tree`, and in the included files `Term` and the iterators: all that runs once for each tree.

The usual calls go straight to the C functions of `per_tree.h`. Where one of those returns NULL or a
negative number, the call is made again through pybind11, which raises the error or does the long work.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport Py_EQ, Py_GE, Py_GT, Py_LE, Py_LT, Py_NE
from cpython.pycapsule cimport PyCapsule_GetPointer
from cpython.ref cimport Py_INCREF, PyObject
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy, strlen

from collections.abc import Mapping
from functools import partial
from itertools import islice
from os import register_at_fork
from threading import RLock

from treeavoid import _core
from treeavoid._model import matching, newick
from treeavoid._model.notations import default_notation
from treeavoid._model.objects import tree_shape
from treeavoid._model.shape import CHILD, height_of, size_of
from treeavoid._model.signature import Signature
from treeavoid._model.sources import Shaped, pattern_shape, pattern_shapes, refuse_symbols, same_space
from treeavoid._model.term_sources import term_pattern_shape, term_pattern_shapes, term_shape, term_text
from treeavoid._support import checks, display, guesses, pickling
from treeavoid._support.errors import warn


cdef extern from "Python.h":
    ctypedef struct TypeObject "PyTypeObject":
        PyObject* tp_dict
    void PyType_Modified(TypeObject*)
    Py_ssize_t _references "Py_REFCNT"(PyObject*)
    PyObject** _items "PySequence_Fast_ITEMS"(object)
    str PyUnicode_New(Py_ssize_t, Py_UCS4)
    void* PyUnicode_DATA(object)
    object _call "PyObject_Vectorcall"(object, PyObject**, size_t, PyObject*)

cdef extern from "per_tree.h":
    const char* TREEAVOID_PER_TREE
    const char* TREEAVOID_TESTER
    const char* TREEAVOID_PLAIN_TERMS
    ctypedef struct PerTree:
        int (*contains)(const void*, const uint32_t*, size_t) noexcept
        const char* (*write)(const uint32_t*, size_t, int, const char*, size_t*) noexcept
        const uint32_t* (*read)(const char*, size_t, int*, size_t*) noexcept
        int (*allows_pattern)(size_t) noexcept
        int (*contains_term)(const void*, const uint8_t*, size_t) noexcept
        const char* (*write_term)(const void*, const uint8_t*, size_t, size_t*) noexcept
        const uint8_t* (*read_term)(const void*, const char*, size_t, size_t*) noexcept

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
        shape = _core.read_tree(checks.utf8(source), wanted)
        if "[&" in source and _core.is_marked_unrooted(checks.utf8(source)):
            warn(
                "this tree is marked as unrooted, but a Tree is rooted where its text starts, and its "
                "matches depend on that; Phylogeny finds the clades of unrooted trees"
            )
        return shape
    if isinstance(source, Term):
        refuse_symbols(source)
    if isinstance(source, Tree):
        checks.same_arity(wanted or source.arity, source.arity)
        return source._shape
    return tree_shape(source, wanted)


cdef bint _is_in_order(Py_ssize_t sign, int op) noexcept:
    """The result of a comparison, from the sign of the difference."""
    if op == Py_LT or op == Py_GE:
        return (sign < 0) == (op == Py_LT)
    if op == Py_GT or op == Py_LE:
        return (sign > 0) == (op == Py_GT)
    return (sign == 0) == (op == Py_EQ)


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
    """Tests single trees, or single terms of a signature, for membership in a class."""

    cdef readonly object tester
    cdef const void* _address
    cdef int _arity
    cdef object _signature
    cdef size_t _pattern_size  # if the class is the avoiders of one pattern

    def __init__(self, tester, signature=None):
        self.tester, self._arity, self._signature = tester, tester.arity, signature
        self._address = PyCapsule_GetPointer(tester.address(), TREEAVOID_TESTER)

    cdef int _holds(self, Tree tree) except -1:
        if tree.arity != self._arity:
            checks.same_arity(tree.arity, self._arity)
        cdef int member = _per_tree.contains(self._address, tree.labels, tree.length)
        return member if member >= 0 else self.tester.contains(_label_bytes(tree))

    def holds(self, tree):
        return <bint>self._holds(tree if type(tree) is Tree else Tree(tree, self._arity))

    cdef int _holds_term(self, Term term) except -1:
        cdef int member = _per_tree.contains_term(self._address, term._bytes(), len(term._numbers))
        return member if member >= 0 else self.tester.contains_term(term._numbers)

    def holds_term(self, term):
        if not isinstance(term, Term) or (<Term>term)._symbols.signature is not self._signature:
            term = Term(term, self._signature)
        return <bint>self._holds_term(term)


# The tests for the avoiders of single patterns are kept, each under its pattern's shape and its text.
cdef dict _avoiders = {}
cdef enum:
    _MOST_KEPT_TESTS = 4096  # with more, a new pattern makes the cache start again
    _MOST_KEPT_TEXTS = 8192  # with more, a new spelling of a kept pattern is not remembered


cdef Membership _avoiders_of_shape(shape):
    cdef Membership test = _avoiders.get(shape)
    if test is None:
        if len(_avoiders) >= _MOST_KEPT_TESTS:
            _avoiders.clear()
        test = Membership(_core.Tester(_core.TreeClass([shape], shape[0])))
        test._pattern_size = size_of(shape)
        _avoiders[shape] = test
    return test


cdef Membership _known_avoiders(pattern, int arity):
    """The kept test for this pattern, or None if it is new, of another arity or over the limit."""
    key = pattern if type(pattern) is str else getattr(pattern, "_code", None)
    cdef Membership test = _avoiders.get(key)
    if test is None or test._arity != arity or not _per_tree.allows_pattern(test._pattern_size):
        return None
    return test


cdef Membership _avoiders_of(pattern, int arity):
    cdef Membership test = _known_avoiders(pattern, arity)
    if test is None:
        test = _avoiders_of_shape(pattern_shape(pattern, arity))
        if type(pattern) is str and len(_avoiders) < _MOST_KEPT_TEXTS:
            _avoiders[pattern] = test
    return test


@cython.final
@cython.freelist(8)
cdef class Tree:
    """An ordered tree in which each vertex has the same number of subtrees, which may be empty.

    Trees are immutable and hashable. They are ordered by arity, then by size, and then by preorder.
    Reading a tree of n vertices takes O(n).

    Args:
        source: Text in any notation, a preorder as a sequence of integers, nested lists or tuples
            with None for each empty subtree, or Sage's BinaryTree.
        arity: The number of subtrees of each vertex. By default it is read from the source, and
            is 2 where the source does not show it. Word notation, such as `{1, 21}`, needs it.

    Raises:
        NotationError: If the text is not a tree.
        ValueError: If the source has another arity than the one given.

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
        if text and memchr(text, ord("&"), length):
            text = NULL  # it may be marked as unrooted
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

    @property
    def _code(self):
        return self._shape

    @staticmethod
    def from_children(*children):
        """Makes a tree from the subtrees of its root.

        It takes O(n) for n vertices.

        Args:
            *children: The subtrees from the left, each as a `Tree` or as text. Their number is the
                arity.

        Returns:
            The new tree.

        Raises:
            ValueError: If there are fewer than two subtrees, or one of them has another arity.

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
        """The subtrees of the root from the left, empty ones too. The empty tree has none."""
        if self.length == 0:
            return ()
        cdef tuple children = PyTuple_New(self.arity)
        cdef Py_ssize_t slot, i, keys
        cdef Py_ssize_t before = 0  # the number of labels to the left of the subtree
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

    @property
    def left(self):
        """The left subtree of a binary tree. For any other, and the empty one, it is a ValueError."""
        return self._side(0)

    @property
    def right(self):
        """The right subtree of a binary tree. For any other, and the empty one, it is a ValueError."""
        return self._side(1)

    def _side(self, slot):
        if self.arity != 2:
            raise ValueError(f"left and right are for binary trees; at arity {self.arity} use children")
        if self.length == 0:
            raise ValueError("the empty tree has no subtrees")
        return self.children[slot]

    @property
    def height(self):
        """The greatest number of vertices on a path from the root. The empty tree has height 0."""
        return height_of(self._shape)

    @property
    def leaves(self):
        """The number of leaves, which are the empty subtrees. A binary tree has `size` + 1."""
        return self.length + 1

    def preorder(self):
        """Lists the labels of the vertices in preorder.

        The labels are those of a search tree: they rise from left to right, starting at 1. A vertex
        has one label between each two of its subtrees. It takes O(n).

        Returns:
            The labels as a tuple. It is the tree's row in `TreeClass.batches`.

        >>> Tree("[[., .], [., .]]").preorder()
        (2, 1, 3)
        """
        cdef Py_ssize_t i
        return tuple([self.labels[i] for i in range(self.length)])

    def mirror(self):
        """Exchanges left and right throughout the tree.

        It takes O(n).

        Returns:
            The mirror image, as a new tree.

        >>> Tree("132").mirror()
        Tree('312')
        """
        return Tree._of(_core.mirror(self._shape))

    def slide(self, vertex, direction, steps=1):
        """Rotates one vertex of a binary tree several times in the same direction.

        The arguments are the triples that `TreeClass.slides` yields. It takes O(n).

        Args:
            vertex: The label of the vertex.
            direction: "up" or "down", as `rotate` explains them.
            steps: The number of rotations.

        Returns:
            The tree after the rotations.

        Raises:
            ValueError: If the tree is not binary, has no such vertex, or the vertex cannot go so far.

        >>> Tree("123").slide(3, "up", 2)
        Tree('312')
        """
        sign = 1 if checks.one_of(direction, "the direction", ("up", "down")) == "up" else -1
        vertex, steps = checks.whole(vertex, "the vertex", 1), checks.whole(steps, "steps", 1)
        if vertex > self.size:
            raise ValueError(f"the tree has no vertex {vertex}")
        return Tree._of(_core.slid(self._shape, vertex, sign * min(steps, self.size)))

    def rotate(self, vertex, direction):
        """Rotates one vertex of a binary tree once.

        The labels keep their order from left to right. It takes O(n).

        Args:
            vertex: The label of the vertex.
            direction: With "up", a right child takes the place of its parent, which becomes its
                left child. "down" undoes that.

        Returns:
            The tree after the rotation.

        Raises:
            ValueError: If the tree is not binary, has no such vertex, or the vertex cannot move in
                that direction.

        >>> Tree("123").rotate(3, "up"), Tree("132").rotate(3, "down")
        (Tree('132'), Tree('123'))
        """
        return self.slide(vertex, direction)

    def format(self, name=None, *, names=None):
        """Writes the tree in a notation.

        It takes time in proportion to the length of the text.

        Args:
            name: "preorder", "words", "sage", "brackets", "parens", "oeis", "dyck" or "newick". The
                default is "preorder" for a binary tree, and else "words".
            names: For Newick, the names of the leaves from the left, or True for t1, t2, and so on.
                Most programs for phylogenies need names.

        Returns:
            The text, which `Tree(text, arity)` reads back.

        Raises:
            ValueError: If there is no such notation, or the names are not as many as the leaves.

        >>> Tree("21").format("newick"), Tree("21").format("newick", names=True)
        ('((,),);', '((t1,t2),t3);')
        """
        text = _written(self, _default_notations[self.arity] if name is None else name)
        if names is None or (labels := newick.labels_for(names, self.length + 1, name)) is None:
            return text
        return newick.with_labels(text.encode(), labels).decode()

    def contains(self, pattern):
        """Tests whether a pattern occurs in the tree.

        It takes O(nk) for n vertices in the tree and k in the pattern, and O(n) for most patterns.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            True if the pattern occurs somewhere.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another arity.

        >>> Tree("1243").contains("132,00"), Tree("1234").contains("132,00")
        (True, False)
        """
        return not _avoiders_of(pattern, self.arity)._holds(self)

    def avoids(self, *patterns):
        """Tests whether the tree is free of all the given patterns.

        Each pattern takes the time of `contains`.

        Args:
            *patterns: Each is a `Pattern`, its text, or a collection of those.

        Returns:
            True if none of the patterns occurs.

        Raises:
            NotationError: If the text of a pattern cannot be read.
            ValueError: If a pattern has another arity.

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
        """Finds the vertices at which a pattern occurs.

        It takes O(nk) for n vertices in the tree and k in the pattern.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            The labels of the vertices where the pattern's root can sit, in rising order. A pattern
            without a vertex also matches the leaves, which are -1, -2, ... from the left.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another arity.

        >>> Tree("1234").matches("123,11")
        [1, 2]
        """
        return matching.matches(matching.space_of_trees(self.arity), self._shape, pattern_shape(pattern, self.arity))

    def embeddings(self, pattern):
        """Lists every placement of a pattern in the tree, lazily.

        An unordered pattern is placed in each of its different orders. For n vertices in the tree and
        k in the pattern, it takes O(nk²) at first, and then at most O(nk) for each placement.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            An iterator of tuples. Each has the labels of the tree's vertices on which the pattern's
            vertices 1, 2, ... sit.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another arity.

        >>> list(Tree("123").embeddings("12,0"))
        [(1, 2), (1, 3), (2, 3)]
        """
        given = matching.space_of_trees(self.arity), self._shape, pattern_shape(pattern, self.arity)
        return replayed(partial(matching.embeddings, *given))

    def __str__(self):
        return _written(self, _default_notations[self.arity])

    def __repr__(self):
        if self.arity == 2:
            return f"Tree({self.format()!r})"
        # The words of a deep tree can be quadratically long.
        return f"Tree({self.format('words' if self.length < 1000 else 'preorder')!r}, arity={self.arity})"

    def _repr_svg_(self):
        return display.show(self, "notebook")

    def __hash__(self):
        cdef uint64_t value = self.arity
        cdef Py_ssize_t i
        for i in range(self.length):
            value = (value ^ self.labels[i]) * 0x100000001b3ULL  # the step of the FNV-1a hash
        # Sets look at the low bits first, so the high ones are mixed in. A hash is never -1.
        return <Py_ssize_t>((value ^ value >> 29) >> 1)

    def __richcmp__(self, other, int op):
        if not isinstance(other, Tree):
            return NotImplemented
        cdef Tree that = other
        cdef Py_ssize_t i = 0, sign = (self.arity - that.arity) or (self.length - that.length)
        while sign == 0 and i < self.length:
            sign = <Py_ssize_t>self.labels[i] - <Py_ssize_t>that.labels[i]
            i += 1
        return _is_in_order(sign, op)

    def __dir__(self):
        return [name for name in object.__dir__(self) if name not in _guessed_names]

    def __reduce__(self):
        return pickling.reduce("tree", self._shape)


Shaped.register(Tree)

_guessed_names = guesses.properties_that_refuse("Tree")
(<dict>(<TypeObject*>Tree).tp_dict).update(_guessed_names)  # setattr refuses a compiled type
PyType_Modified(<TypeObject*>Tree)


include "_term.pxi"
include "_iterators.pxi"
