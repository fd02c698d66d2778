# Part of _tree.pyx: the Term type.


@cython.final
cdef class Symbols:
    """A Signature in the form that Term reads quickly."""

    cdef object signature, space, _plain_terms
    cdef const void* plain
    cdef tuple names
    cdef uint8_t arities[256]
    cdef uint32_t weights[256]
    # A variadic symbol has a link before each argument and an end after the last; see term.hpp.
    cdef bint has_lists
    cdef bint is_variadic[256]
    cdef uint8_t end  # the number of that end; the links have higher numbers
    cdef dict _avoiders  # the kept tests of single patterns, as _tree.pyx has them for trees

    def __init__(self, signature):
        self.signature, self.space, self.names = signature, signature._engine, signature.names
        for number, arity, weight in self.space.symbols:
            self.arities[number], self.weights[number] = arity, weight
            self.is_variadic[number] = self.space.link(number) != 0
        self.end = self.space.visible
        self.has_lists = len(self.space.symbols) > self.end
        self._plain_terms = _core.PlainTerms(self.space)
        self.plain = PyCapsule_GetPointer(self._plain_terms.address(), TREEAVOID_PLAIN_TERMS)
        self._avoiders = {}

    cdef inline Py_ssize_t subterm_end(self, const uint8_t* numbers, Py_ssize_t start) noexcept:
        cdef Py_ssize_t vacant = 1
        while vacant > 0:
            vacant += self.arities[numbers[start]] - 1
            start += 1
        return start

    cdef Membership avoiders_of_shape(self, shape):
        cdef Membership test = self._avoiders.get(shape)
        if test is None:
            if len(self._avoiders) >= _MOST_KEPT_TESTS:
                self._avoiders.clear()
            test = Membership(_core.Tester(_core.TreeClass([shape], self.space)), self.signature)
            test._pattern_size = len(shape[1])  # at least what the limit counts
            self._avoiders[shape] = test
        return test

    cdef Membership avoiders_of(self, pattern):
        cdef Membership test = None
        if type(pattern) is str:
            test = self._avoiders.get(pattern)
        elif getattr(getattr(pattern, "_family", None), "core", None) is self.space:
            test = self._avoiders.get(pattern._code)
        if test is None or not _per_tree.allows_pattern(test._pattern_size):
            test = self.avoiders_of_shape(term_pattern_shape(pattern, self.signature))
            if type(pattern) is str and len(self._avoiders) < _MOST_KEPT_TEXTS:
                self._avoiders[pattern] = test
        return test


cdef Symbols _symbols_of(signature):
    if type(signature) is not Signature:
        signature = Signature._of(signature)
    symbols = signature._compiled
    if symbols is None:
        symbols = signature._compiled = Symbols(signature)
    return symbols


cdef object _NO_SOURCE = object()


@cython.no_gc
@cython.freelist(8)
cdef class Term:
    """A tree whose vertices carry the symbols of a signature.

    Terms are immutable and hashable. They are ordered by size, then by the symbol at the root, and
    then by their arguments in turn. Reading a term of n symbols takes O(n).

    Args:
        source: Text such as `f(g(x), y)` or `(f (g x) y)`, a nested tuple of names, a row of symbol
            numbers from `TreeClass.batches`, or another `Term`.
        signature: A `Signature`, or its text. It may be left out only if the source is a `Term`.

    Raises:
        NotationError: If the text is not a term over the signature.
        TypeError: If the signature is missing.

    >>> t = Term("add(neg(x), x)", "add/2 neg/1 x/0")
    >>> t.size, t.symbol, t.format("sexpr"), t.as_tuple()
    (2, 'add', '(add (neg x) x)', ('add', ('neg', 'x'), 'x'))
    """

    cdef readonly bytes _numbers
    cdef Symbols _symbols
    # The first comparison makes this. For each symbol it has the size of its subterm, then its number.
    cdef uint64_t* _key

    def __init__(self, *arguments, **keywords):
        if self._numbers is None:
            raise TypeError("a Term needs its source and its signature")

    def __cinit__(self, source=_NO_SOURCE, signature=None):
        """This is `__new__`. Without a source, the caller sets the symbols."""
        if source is _NO_SOURCE:
            return
        if isinstance(source, Term):
            if signature is not None:
                same_space(source.signature, Signature._of(signature))
            self._set((<Term>source)._numbers, (<Term>source)._symbols)
            return
        if signature is None:
            raise TypeError("a Term needs its signature")
        cdef Symbols symbols = _symbols_of(signature)
        cdef Py_ssize_t length
        cdef size_t count
        cdef const char* text = _plain_text(source, &length)
        cdef const uint8_t* numbers = _per_tree.read_term(symbols.plain, text, length, &count) if text else NULL
        if numbers != NULL:
            self._set(PyBytes_FromStringAndSize(<const char*>numbers, count), symbols)
        else:
            self._set(term_shape(source, symbols.signature)[1], symbols)

    @cython.final
    cdef inline void _set(self, bytes numbers, Symbols symbols) noexcept:
        self._numbers, self._symbols = numbers, symbols

    @cython.final
    cdef inline const uint8_t* _bytes(self) except NULL:
        """The numbers of the symbols. Calling it also checks that `__new__` was given a source."""
        if self._numbers is None:
            raise TypeError("this Term was never given its source")
        return <const uint8_t*>PyBytes_AS_STRING(self._numbers)

    @cython.final
    cdef inline Term _sibling(self, bytes numbers):
        """Another term of its type and signature."""
        cdef Term term = Term.__new__(Term) if type(self) is Term else _new_term(type(self))
        term._set(numbers, self._symbols)
        return term

    def __dealloc__(self):
        PyMem_Free(self._key)

    @staticmethod
    def _of(bytes numbers, signature):
        cdef Term term = Term.__new__(Term)
        term._set(numbers, _symbols_of(signature))
        return term

    @property
    def _code(self):
        return 0, self._numbers

    @property
    def _shape(self):
        refuse_symbols(self)

    @property
    def signature(self):
        """The signature to which the term's symbols belong."""
        self._bytes()
        return self._symbols.signature

    @property
    def symbol(self):
        """The name of the symbol at the root."""
        cdef uint8_t root = self._bytes()[0]
        return self._symbols.names[root]

    @property
    def size(self):
        """The sum of the weights of the term's symbols."""
        cdef const uint8_t* numbers = self._bytes()
        cdef uint64_t size = 0
        cdef Py_ssize_t i
        for i in range(len(self._numbers)):
            size += self._symbols.weights[numbers[i]]
        return size

    @property
    def children(self):
        """The arguments of the root, which take O(n) to find. `fold` visits a whole term in that time."""
        cdef const uint8_t* numbers = self._bytes()
        if self._symbols.is_variadic[numbers[0]]:
            return self._items_of_list()
        cdef Py_ssize_t slot, start, end = 1, arity = self._symbols.arities[numbers[0]]
        cdef tuple children = PyTuple_New(arity)
        cdef Term child
        for slot in range(arity):
            start = end
            end = len(self._numbers) if slot == arity - 1 else self._symbols.subterm_end(numbers, start)
            child = self._sibling(PyBytes_FromStringAndSize(<const char*>numbers + start, end - start))
            Py_INCREF(child)
            PyTuple_SET_ITEM(children, slot, child)
        return children

    cdef tuple _items_of_list(self):
        cdef const uint8_t* numbers = self._bytes()
        cdef Py_ssize_t start, link = 1
        children = []
        while numbers[link] != self._symbols.end:
            start = link + 1
            link = self._symbols.subterm_end(numbers, start)
            children.append(self._sibling(self._numbers[start:link]))
        return tuple(children)

    def preorder(self):
        """Lists the numbers of the term's symbols, each before those of its arguments.

        A symbol's number is its place in the signature, from 0. Each argument of a variadic symbol has
        a number above `len(signature)` before it, and `len(signature)` follows the last argument.

        Returns:
            The numbers as a tuple. It is the term's row in `TreeClass.batches`, without the padding.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").preorder()
        (0, 1, 2, 2)
        """
        return tuple(self._numbers)

    def fold(self, build):
        """Computes a value for the term, from the leaves up.

        It makes one call for each symbol. It does not recurse, so the term may have any depth.

        Args:
            build: A function that is called as `build(name, *values)` with a symbol and the values
                of its arguments. Or a mapping from each name to a function of those values, in which
                a constant may have its value in place of a function.

        Returns:
            The value of the whole term.

        Raises:
            ValueError: If the mapping lacks a symbol of the term.

        >>> t = Term("add(neg(x), one)", "add/2 neg/1 x/0 one/0")
        >>> t.fold({"add": lambda a, b: a + b, "neg": lambda a: -a, "x": 5, "one": 1})
        -4
        """
        cdef const uint8_t* numbers = self._bytes()
        cdef const uint8_t* arities = self._symbols.arities
        cdef const bint* is_variadic = self._symbols.is_variadic
        cdef uint8_t end = self._symbols.end
        cdef Py_ssize_t i, start, height = 0, depth = 0, count = len(self._numbers)
        cdef bint by_name = type(build) is dict or isinstance(build, Mapping)
        heads = self._entries_of(build) if by_name else self._symbols.names
        # Each open symbol has its name or its entry on the stack, and above it the values so far.
        cdef list stack = [None] * count
        # For each open symbol: its place on the stack, and the height at which it has all values.
        cdef Py_ssize_t* places = <Py_ssize_t*>PyMem_Malloc(2 * count * sizeof(Py_ssize_t))
        if places == NULL:
            raise MemoryError
        try:
            for i in range(count):
                if numbers[i] < end:
                    stack[height] = <object>_items(heads)[numbers[i]]
                    places[depth], places[depth + 1] = height, height + 1 + arities[numbers[i]]
                    if is_variadic[numbers[i]]:
                        places[depth + 1] = -1  # until the end of its list
                    depth += 2
                    height += 1
                elif numbers[i] == end:
                    places[depth - 1] = height
                while depth > 0 and places[depth - 1] == height:
                    depth -= 2
                    start = places[depth]
                    if not by_name:
                        stack[start] = _call(build, _items(stack) + start, height - start, NULL)
                    elif height > start + 1 or callable(stack[start]):
                        stack[start] = _call(stack[start], _items(stack) + start + 1, height - start - 1, NULL)
                    while height > start + 1:
                        height -= 1
                        stack[height] = None
                if i % 4096 == 4095:
                    PyErr_CheckSignals()
        finally:
            PyMem_Free(places)
        return stack[0]

    cdef list _entries_of(self, table):
        """The entries of the mapping by symbol number, for the symbols that the term has."""
        cdef tuple names = self._symbols.names
        cdef list entries = [None] * len(names)
        cdef Py_ssize_t number
        missing = []
        for number in range(len(names)):
            if memchr(self._bytes(), number, len(self._numbers)) == NULL:
                continue
            if names[number] in table:
                entries[number] = table[names[number]]
            else:
                missing.append(names[number])
        if missing:
            raise ValueError(f"the mapping has no entry for the symbol {min(missing)}")
        return entries

    def as_tuple(self):
        """Converts the term to nested tuples of names.

        Returns:
            A tuple of the root's name and its converted arguments. A constant is just its name.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").as_tuple()
        ('f', ('g', 'x'), 'x')
        """
        return self.fold(_as_tuple)

    def format(self, name=None):
        """Writes the term in a notation.

        Args:
            name: "term" for `f(g(x), y)`, which is the default, or "sexpr" for `(f (g x) y)`. A
                signature of one variadic symbol also has "parens", as in `(()())`.

        Returns:
            The text, which `Term(text, signature)` reads back.

        Raises:
            ValueError: If the signature has no such notation.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").format("sexpr")
        '(f (g x) x)'
        """
        return self._text() if name is None else term_text(self._code, self.signature, name)

    cdef str _text(self):
        cdef const uint8_t* numbers = self._bytes()
        cdef size_t length
        cdef const char* text = _per_tree.write_term(self._symbols.plain, numbers, len(self._numbers), &length)
        if text == NULL:
            return _core.write_term(self._symbols.space, self._code, False)
        return PyUnicode_DecodeUTF8(text, length, NULL)

    def mirror(self):
        """Reverses the arguments of each symbol.

        Returns:
            The mirror image, as a new term.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").mirror().format()
        'f(x, g(x))'
        """
        return self._sibling(self.signature._engine.mirror(self._code)[1])

    def matches(self, pattern):
        """Finds the subterms at which a pattern occurs.

        It takes O(nk) for n symbols in the term and k in the pattern.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            The positions in preorder, from 1, of the symbols where the pattern's root can sit.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another signature.

        >>> Term("neg(neg(neg(x)))", "neg/1 x/0").matches("neg(neg(_))")
        [1, 2]
        """
        signature = self.signature
        return matching.matches(signature._engine, self._code, term_pattern_shape(pattern, signature))

    def embeddings(self, pattern):
        """Lists every placement of a pattern in the term, lazily.

        Each way to fill the runs of arguments in a pattern counts, so a tuple may come more than once.
        For n symbols in the term and k in the pattern, it takes O(nk) at first, and then O(k) for each.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            An iterator of tuples. Each has the positions in preorder, from 1, on which the
            pattern's symbols sit.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another signature.

        >>> list(Term("f(g(x), x)", "f/2 g/1 x/0").embeddings("f(..x, _)"))
        [(1, 3)]
        """
        given = self.signature._engine, self._code, term_pattern_shape(pattern, self.signature)
        return replayed(partial(matching.embeddings, *given))

    def contains(self, pattern):
        """Tests whether a pattern occurs in the term.

        It takes O(nk) for n symbols in the term and k in the pattern, and O(n) for most patterns.

        Args:
            pattern: A `Pattern`, or its text.

        Returns:
            True if the pattern occurs somewhere.

        Raises:
            NotationError: If the text of the pattern cannot be read.
            ValueError: If the pattern has another signature.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").contains("g(_)")
        True
        """
        self._bytes()
        return not self._symbols.avoiders_of(pattern)._holds_term(self)

    def avoids(self, *patterns):
        """Tests whether the term is free of all the given patterns.

        Each pattern takes the time of `contains`.

        Args:
            *patterns: Each is a `Pattern`, its text, or a collection of those.

        Returns:
            True if none of the patterns occurs.

        Raises:
            NotationError: If the text of a pattern cannot be read.
            ValueError: If a pattern has another signature.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").avoids("g(g(_))", "f(x, _)")
        True
        """
        for shape in term_pattern_shapes(patterns, self.signature):
            if not self._symbols.avoiders_of_shape(shape)._holds_term(self):
                return False
        return True

    @cython.final
    cdef const uint64_t* _sort_key(self) except NULL:
        if self._key != NULL:
            return self._key
        cdef const uint8_t* numbers = self._bytes()
        cdef Py_ssize_t i, slot, height = 0, count = len(self._numbers)
        cdef uint64_t size
        self._key = <uint64_t*>PyMem_Malloc(2 * count * sizeof(uint64_t))
        if self._key == NULL:
            raise MemoryError
        cdef uint64_t* sizes = self._key + count  # of the subterms that wait for their parent
        for i in reversed(range(count)):
            size = self._symbols.weights[numbers[i]]
            for slot in range(self._symbols.arities[numbers[i]]):
                height -= 1
                size += sizes[height]
            sizes[height] = size
            height += 1
            self._key[i] = size << 8 | numbers[i]
        return self._key

    def __richcmp__(self, other, int op):
        if not isinstance(other, Term):
            return NotImplemented
        cdef Term that = other
        cdef Py_ssize_t i = 0, count = len(self._numbers)
        if self._symbols is not that._symbols and self.signature != that.signature:
            return _is_in_order(-1 if str(self.signature) < str(that.signature) else 1, op)
        if op == Py_EQ or op == Py_NE:
            return _is_in_order(count != len(that._numbers) or memcmp(self._bytes(), that._bytes(), count), op)
        cdef const uint64_t* own = self._sort_key()
        cdef const uint64_t* theirs = that._sort_key()
        while i < count and own[i] == theirs[i]:  # no term is the start of another
            i += 1
        if i == count:
            return _is_in_order(0, op)
        return _is_in_order(-1 if own[i] < theirs[i] else 1, op)

    def __hash__(self):
        return hash(self._numbers)

    def __str__(self):
        return self._text()

    def __repr__(self):
        return f"Term({self._text()!r}, {self.signature!r})"

    def _repr_svg_(self):
        return display.show(self, "notebook")

    def __reduce__(self):
        return pickling.reduce("term", self._numbers, self.signature)


def _as_tuple(*name_and_arguments):
    return name_and_arguments if len(name_and_arguments) > 1 else name_and_arguments[0]


cdef object _new_term = getattr(Term, "__new__")  # for subclasses, whose own may need arguments

Shaped.register(Term)
