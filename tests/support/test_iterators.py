"""Every public iterator keeps both promises: threads may share it, and it goes on after Ctrl-C."""

import gc
import inspect
import itertools
import os
import pickle
import re
import signal
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import treeavoid
from helpers import ROOT, by_tier
from treeavoid import Av, Height, Paths, Term, Tree, _core, bijections, read_trees, words
from treeavoid._support import budget

USUAL_TRACER = sys.gettrace()  # that of a debugger, or of a tool that measures coverage
AV = Av("21543,1011")
TERMS = Av("a(a(_, _), _)", signature="a/2 g/1 x/0")
CHAIN = Term("g(" * 30 + "x" + ")" * 30, TERMS.signature)

# By the function that gives them. Each takes the path of a file of trees.
ITERATORS = {
    "of_size": {
        "slides": lambda _: AV.of_size(11, "slides"),
        "lex": lambda _: AV.of_size(11, "lex"),
        "ternary": lambda _: Av("{12}", arity=3).of_size(7),
        "terms": lambda _: TERMS.of_size(8),
        "paths": lambda _: Paths("motzkin").avoiding("UFD").of_size(14),
    },
    "slides": {"": lambda _: AV.slides(11)},
    "batches": {
        "one thread": lambda _: AV.batches(13, 3000),
        "threads": lambda _: AV.batches(13, 3000, threads=2),
        "threads, lex": lambda _: AV.batches(13, 3000, "lex", threads=3),
        "threads, terms": lambda _: TERMS.batches(10, 3000, threads=2),
    },
    "samples": {
        "small": lambda _: Height(15).samples(40, seed=1),
        "quick weights": lambda _: AV.samples(600, rng=1),
        "all trees": lambda _: Av().samples(600, rng=1),
        "yule": lambda _: Av().samples(600, seed=1, model="yule"),
        "terms": lambda _: TERMS.samples(600, seed=1),
        "paths": lambda _: Paths("dyck").avoiding("UUU").samples(600, seed=1),
    },
    "embeddings": {
        "tree": lambda _: Tree(range(1, 20)).embeddings("123,00"),
        "term": lambda _: CHAIN.embeddings("g(..g(_))"),
    },
    "algorithm_j": {"": lambda _: bijections.algorithm_j(lambda p: True, range(1, 6))},
    "read_trees": {"": read_trees},
    "read_phylogenies": {"": treeavoid.read_phylogenies},
    "avoiding": {"": lambda _: words.avoiding([2, 2, 2, 1])},
}
every_iterator = pytest.mark.parametrize(
    "make",
    [
        pytest.param(make, id=f"{function} {kind}".strip())
        for function, kinds in ITERATORS.items()
        for kind, make in kinds.items()
    ],
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("iterators") / "trees.nwk"
    path.write_text("".join(f"{tree.format('newick')}\n" for tree in Av().of_size(8)))
    return path


@pytest.fixture(autouse=True)
def _small_shares(monkeypatch):
    monkeypatch.setattr("treeavoid._counting.shares.SHARE_BYTES", 100_000)
    monkeypatch.setattr("treeavoid._formats.files._PIECE", 100)


def plain(item):
    return item.tobytes() if isinstance(item, np.ndarray) else item


def expected(make, path):
    """All items, or of endless samples the first."""
    iterator = make(path)
    is_endless = any(make is each for each in ITERATORS["samples"].values())
    return list(map(plain, itertools.islice(iterator, 300 if is_endless else None)))


def test_the_list_has_every_public_iterator():
    modules = treeavoid, words, bijections, treeavoid.papers
    public = [(name, getattr(module, name)) for module in modules for name in module.__all__]
    public += [pair for _, kind in public if isinstance(kind, type) for pair in vars(kind).items()]
    found = {
        name
        for name, value in public
        if inspect.isfunction(value) and not name.startswith("_")
        if "Iterator[" in str(value.__annotations__.get("return"))
    }
    compiled = (ROOT / "python" / "treeavoid" / "_tree.pyi").read_text("utf-8")
    found |= set(re.findall(r"def ([a-z]\w*)\(self.*-> Iterator\[", compiled))
    assert found == ITERATORS.keys()


@every_iterator
def test_threads_share_it(make, path):
    items, iterator, barrier = expected(make, path), make(path), threading.Barrier(3)

    def take(share):
        barrier.wait()
        return [plain(next(iterator)) for _ in items[share::3]]

    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(3) as pool:
            parts = list(pool.map(take, range(3)))
    finally:
        sys.setswitchinterval(before)
    assert Counter(itertools.chain(*parts)) == Counter(items)


def test_threads_share_samples_whose_tables_change():
    """At this size the quick weights reject too often, and the first tree replaces them."""
    size = by_tier(1000, 25_000)
    low = Height(size.bit_length())
    trees = low.samples(size, rng=1)
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda _: next(trees), range(3)))
    assert len(set(found)) == 3 and all(t.size == size and t in low for t in found)


class CtrlC:
    """Raises KeyboardInterrupt wherever a signal could be handled, at the chosen turns.

    That is at each line of the package's Python code, of which the core's checks run some too.
    """

    def __init__(self, turns):
        self._turns, self._count = turns, itertools.count()

    def __call__(self, frame, event, argument):
        if not frame.f_globals.get("__name__", "").startswith("treeavoid"):
            return None
        if event == "line" and next(self._count) in self._turns:
            raise KeyboardInterrupt
        return self


@every_iterator
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_it_goes_on_after_ctrl_c(make, path):
    items = expected(make, path)
    for first in range(0, 60, 7):
        iterator, found = make(path), []
        ctrl_c = CtrlC({first + 3**power for power in range(10)})
        while len(found) < len(items):
            sys.settrace(ctrl_c)
            try:
                found.append(plain(next(iterator)))
            except KeyboardInterrupt:
                pass
            finally:
                sys.settrace(USUAL_TRACER)
        assert found == items


@every_iterator
def test_it_goes_on_after_real_signals(make, path):
    """They come at no fixed places, but none may change the items."""
    items, interruptions, is_inside = expected(make, path), [], False

    def interrupt(*_):
        if is_inside and len(interruptions) < 20:
            interruptions.append(True)
            raise KeyboardInterrupt

    gc.disable()  # Python cannot pass on an interrupt that hits the finaliser of some other object
    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 1e-4, 1e-4)
    try:
        while len(interruptions) < 3:
            iterator, found = make(path), []
            while len(found) < len(items):
                try:
                    is_inside = True
                    found.extend(itertools.islice(iterator, len(items) - len(found)))
                    is_inside = False
                except KeyboardInterrupt:
                    is_inside = False
            assert list(map(plain, found)) == items
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
        gc.enable()


@every_iterator
def test_it_is_not_pickled(make, path):
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(make(path))


def interrupted(iterator):
    sys.settrace(CtrlC({0}))
    try:
        with pytest.raises(KeyboardInterrupt):
            next(iterator)
    finally:
        sys.settrace(USUAL_TRACER)
    return iterator


def test_a_file_that_cannot_be_read_again_says_so(tmp_path):
    reading, writing = os.pipe()
    os.write(writing, b"12\n21\n")
    os.close(writing)
    (tmp_path / "trees").write_text("12\n21\n")
    from_pipe, from_file = read_trees(f"/dev/fd/{reading}"), read_trees(tmp_path / "trees")
    assert next(from_pipe) == next(from_file) == Tree("12")
    (tmp_path / "trees").write_text("1\n12\n21\n")
    for trees, cause in [(from_pipe, "no regular file"), (from_file, "has changed")]:
        with pytest.raises(RuntimeError, match=f"was interrupted.*{cause}"):
            next(interrupted(trees))
    os.close(reading)


def test_a_bad_line_and_close_end_the_trees_of_a_file(tmp_path):
    (tmp_path / "trees").write_text("12\n231\n21\n")
    failed, closed = read_trees(tmp_path / "trees"), read_trees(tmp_path / "trees")
    with pytest.raises(treeavoid.NotationError, match="line 2"):
        list(failed)
    next(closed)
    closed.close()
    assert list(failed) == list(closed) == []


def in_forked_child(call):
    """The name of what the call raises there, or "returned". A child that hangs is ended."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        outcome = "returned"
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(60)
            call()
        except BaseException as error:
            outcome = type(error).__name__
        finally:
            os.write(writing, outcome.encode())
            os._exit(0)
    os.close(writing)
    os.waitpid(child, 0)
    with os.fdopen(reading) as file:
        return file.read()


@every_iterator
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_goes_on_unless_that_needs_threads(make, path, request):
    items, iterator = expected(make, path), make(path)
    next(iterator)

    def go_on():
        assert list(map(plain, itertools.islice(iterator, len(items) - 1))) == items[1:]

    needs_threads = "threads" in request.node.callspec.id
    assert in_forked_child(go_on) == ("RuntimeError" if needs_threads else "returned")
    go_on()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_that_is_forked_while_a_thread_is_inside_gets_an_error(request):
    trees, inside, forked = Av().samples(10**5, seed=1), threading.Event(), threading.Event()
    request.addfinalizer(lambda: _core.set_step_hook(budget.step))
    _core.set_step_hook(lambda: (inside.set(), forked.wait()))
    with ThreadPoolExecutor(1) as pool:
        tree = pool.submit(next, trees)
        inside.wait()
        outcome = in_forked_child(lambda: next(trees))
        forked.set()
    assert (outcome, tree.result().size) == ("RuntimeError", 10**5)
