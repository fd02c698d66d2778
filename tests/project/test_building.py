"""Users' own programs over the Cython declarations and the C++ core, as the manual has them."""

import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import treeavoid
from helpers import ROOT, blocks
from treeavoid import Av

pytestmark = pytest.mark.building
PAGE = ROOT / "docs" / "extending.md"
BUILD_FILES = "CMakeLists.txt", "cpp/CMakeLists.txt", "python/CMakeLists.txt", "pyproject.toml"
FLAT_HEADER = '#include "treeavoid/sampler.hpp"\n'  # a header may be named without its folder


@pytest.mark.long
def test_a_cython_loop(tmp_path):
    (tmp_path / "roots.pyx").write_text(blocks(PAGE, "cython")[0])
    include = Path(treeavoid.__file__).parent.parent
    subprocess.run(
        [sys.executable, "-m", "cython", "-3", "-I", include, "roots.pyx"], cwd=tmp_path, check=True
    )
    link = shlex.split(sysconfig.get_config_var("LDSHARED"))
    headers = f"-I{sysconfig.get_path('include')}"
    subprocess.run([*link, "-fPIC", headers, "roots.c", "-o", "roots.so"], cwd=tmp_path, check=True)
    script = "import roots, treeavoid; print(roots.sum_of_roots(treeavoid.Av('21543,1011'), 10))"
    found = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path)
    assert int(found) == sum(t.preorder()[0] for t in Av("21543,1011").of_size(10))


@pytest.mark.parametrize("installed", [False, pytest.param(True, marks=pytest.mark.long)])
def test_a_cmake_project(tmp_path, scripts, installed):
    def cmake(*arguments):
        subprocess.run(
            [scripts / "cmake", *arguments], cwd=tmp_path, check=True, stdout=subprocess.DEVNULL
        )

    project = blocks(PAGE, "cmake")[0]
    if installed:
        cmake("-S", ROOT, "-B", "core", "-DCMAKE_BUILD_TYPE=None")
        cmake("--build", "core", "--parallel", "2")
        cmake("--install", "core", "--prefix", tmp_path / "prefix")
        shutil.rmtree(tmp_path / "core")
    else:
        project = re.sub(
            "find_package.*", f'add_subdirectory("{ROOT}" treeavoid EXCLUDE_FROM_ALL)', project
        )
    (tmp_path / "CMakeLists.txt").write_text(project)
    (tmp_path / "main.cpp").write_text(FLAT_HEADER + blocks(PAGE, "cpp")[0])
    cmake("-S", ".", "-B", "out", "-GUnix Makefiles", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    # A subdirectory has the same library, and building that again would take a minute.
    cmake("--build", "out", "--target", "main" if installed else "main.o")
    if installed:
        assert subprocess.check_output([tmp_path / "out" / "main"]) == b"1147 820\n"
    else:
        assert (tmp_path / "out" / "CMakeFiles" / "main.dir" / "main.cpp.o").exists()


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ({"WIN32": "ON"}, "WSL"),
        ({"CMAKE_CXX_COMPILER_ID": "GNU", "CMAKE_CXX_COMPILER_VERSION": "10.5"}, "GNU 10.5"),
        ({"CMAKE_CXX_COMPILER_ID": "Clang", "CMAKE_CXX_COMPILER_VERSION": "13.0"}, "Clang 14"),
        ({"CMAKE_CXX_COMPILER_ID": "AppleClang", "CMAKE_CXX_COMPILER_VERSION": "14.0"}, "Xcode 15"),
        ({"CMAKE_CXX_COMPILER_ID": "GNU", "CMAKE_CXX_COMPILER_VERSION": "11.1"}, None),
    ],
)
def test_an_unfit_compiler_is_refused_with_advice(scripts, settings, advice):
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    command = [scripts / "cmake", *definitions, "-P", ROOT / "cpp" / "check-compiler.cmake"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode == 0) == (advice is None)
    assert advice is None or advice in " ".join(done.stderr.split())


def test_the_build_is_not_tied_to_this_processor():
    assert all("-march" not in (ROOT / name).read_text() for name in BUILD_FILES)
