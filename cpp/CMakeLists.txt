# The core, and the programs over it.

find_package(Threads REQUIRED)

# Programs may also include these headers without their folder, as "treeavoid/sampler.hpp".
set(flat_headers ${PROJECT_BINARY_DIR}/include)
foreach(header
    support/control support/interner support/limits support/modular tree/containment tree/shape
    automaton/automaton notation/notation listing/algorithm_h listing/lex_walk listing/listing
    listing/slide listing/slide_walk series/fingerprints series/interpolation series/sampler
    series/series rewrite/replacement words/words)
  get_filename_component(name ${header} NAME)
  file(CONFIGURE OUTPUT ${flat_headers}/treeavoid/${name}.hpp
       CONTENT "#include \"treeavoid/${header}.hpp\"\n")
endforeach()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(treeavoid_core STATIC ${core_sources})
add_library(treeavoid::core ALIAS treeavoid_core)
target_include_directories(treeavoid_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${flat_headers}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(treeavoid_core PRIVATE src)
target_compile_features(treeavoid_core PUBLIC cxx_std_20)
# Fused multiplications would make seeded samples depend on the platform.
target_compile_options(treeavoid_core PRIVATE -ffp-contract=off)
target_link_libraries(treeavoid_core PUBLIC Threads::Threads)
set_target_properties(treeavoid_core PROPERTIES
  EXPORT_NAME core POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
treeavoid_warnings(treeavoid_core)

if(TREEAVOID_UNITY)
  set_target_properties(treeavoid_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${core_sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  # The core waits for these, so the bindings, which are the longest job, start first.
  target_precompile_headers(treeavoid_core PRIVATE
    <algorithm> <array> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex> <optional>
    <span> <stdexcept> <string> <vector>)
endif()

function(treeavoid_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE treeavoid::core)
  treeavoid_warnings(${name})
endfunction()

treeavoid_program(treeavoid-btree tools/btree.cpp)

if(TREEAVOID_BENCHMARKS)
  treeavoid_program(bench-walk ../bench/walk.cpp)
  treeavoid_program(bench-plain-series ../bench/plain_series.cpp)
endif()

if(TREEAVOID_TESTS)
  treeavoid_program(core-tests tests/core_tests.cpp)
  treeavoid_program(vector-tests tests/vector_tests.cpp)
  treeavoid_program(fuzz tests/fuzz.cpp)
endif()
