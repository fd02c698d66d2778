# For loops in users' own Cython modules:
#
#     from treeavoid._tree cimport TreeIterator
#
#     cdef TreeIterator trees = av.of_size(n)
#     while (labels := trees.advance()) != NULL:
#         ...  # labels[0] to labels[trees.length - 1] are the preorder

from libc.stdint cimport uint32_t


cdef class Tree:
    cdef uint32_t* labels  # the preorder; not to be changed
    cdef Py_ssize_t length
    cdef readonly int arity
    """The number of subtrees of each vertex."""
    cdef uint32_t _inline[23]  # the labels of a small tree, which then needs no allocation

    cdef int _set(self, const uint32_t* labels, Py_ssize_t length, int arity) except -1


cdef class _Rows:
    cdef object _listing, _lock
    cdef bytearray _buffer
    cdef char* _data
    cdef Py_ssize_t _row_bytes, _capacity, _count, _taken

    cdef Py_ssize_t _fetch(self, Py_ssize_t most) except -1
    cdef int _refill(self) except -1
    cdef char* _row(self) except? NULL


cdef class TreeIterator(_Rows):
    cdef readonly Py_ssize_t length
    cdef readonly int arity
    cdef Tree _older, _newer

    # The next preorder, valid until the next call; NULL past the last. It needs the GIL.
    cdef const uint32_t* advance(self) except? NULL
