# cython: auto_pickle=False, boundscheck=False, wraparound=False, cdivision=True
"""The per-tree path: the Tree type, and in the included files Term and the iterators."""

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
        return source._shape  # which says why not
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
    """Tests single trees, or single terms of the `signature`, against a class."""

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
    key = pattern if type(pattern) is str else getattr(pattern, "_code", None)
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

    @property
    def left(self):
        """The left subtree of a binary tree. It is a ValueError for the empty tree. O(n)."""
        return self._side(0)

    @property
    def right(self):
        """The right subtree of a binary tree. It is a ValueError for the empty tree. O(n)."""
        return self._side(1)

    def _side(self, slot):
        if self.arity != 2:
            raise ValueError(f"left and right are for binary trees; at arity {self.arity} use children")
        if self.length == 0:
            raise ValueError("the empty tree has no subtrees")
        return self.children[slot]

    @property
    def height(self):
        """The most vertices on a path from the root, as for `Height`. The empty tree has 0. O(n)."""
        return height_of(self._shape)

    @property
    def leaves(self):
        """The number of leaves, which are the empty subtrees. A binary tree has `size` + 1."""
        return self.length + 1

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

    def format(self, name=None, *, names=None):
        """Writes the tree in a notation. It takes time in proportion to the length of the text.

        Args:
            name: "preorder", "words", "sage", "brackets", "parens", "oeis", "dyck" or "newick". The
                default is "preorder" for a binary tree, and else "words".
            names: For Newick, the names of the leaves from the left, or True for t1, t2, and so on.
                Most programs for phylogenies need names.

        Raises:
            ValueError: For another notation, or another number of names than of leaves.

        >>> Tree("21").format("newick"), Tree("21").format("newick", names=True)
        ('((,),);', '((t1,t2),t3);')
        """
        text = _written(self, _default_notations[self.arity] if name is None else name)
        if names is None or (labels := newick.labels_for(names, self.length + 1, name)) is None:
            return text
        return newick.with_labels(text.encode(), labels).decode()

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
        return matching.matches(matching.space_of_trees(self.arity), self._shape, pattern_shape(pattern, self.arity))

    def embeddings(self, pattern):
        """Every placement, lazily: the images of the pattern's vertices, in rising order of those.

        Those of an unordered pattern are the placements of its different orders. It takes O(nk²)
        at first, and then at most O(nk) for each. The errors are those of `contains`.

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
