cmake_minimum_required(VERSION 3.20)
file(STRINGS python/treeavoid/__init__.py version_line REGEX "^__version__")
string(REGEX MATCH "[0-9]+(\\.[0-9]+)*" version "${version_line}")
project(treeavoid VERSION ${version} LANGUAGES C CXX)

if((CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11) OR
   (CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14))
  message(FATAL_ERROR "treeavoid needs GCC 11 or Clang 14, or a later one; name it in CXX")
endif()
include(GNUInstallDirs)

option(TREEAVOID_WERROR "Treat compiler warnings as errors" OFF)
option(TREEAVOID_BENCHMARKS "Build the benchmark programs" OFF)
option(TREEAVOID_TESTS "Build the C++ tests" OFF)
option(TREEAVOID_UNITY "Compile each folder as one unit, in half the time" ON)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release)
endif()

function(treeavoid_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                           $<$<BOOL:${TREEAVOID_WERROR}>:-Werror>)
endfunction()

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

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS cpp/src/*.cpp)
add_library(treeavoid_core STATIC ${core_sources})
add_library(treeavoid::core ALIAS treeavoid_core)
target_include_directories(treeavoid_core PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include> $<BUILD_INTERFACE:${flat_headers}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(treeavoid_core PRIVATE cpp/src)
target_compile_features(treeavoid_core PUBLIC cxx_std_20)
# Fused multiplications would make seeded samples depend on the platform.
target_compile_options(treeavoid_core PRIVATE -ffp-contract=off)
target_link_libraries(treeavoid_core PUBLIC Threads::Threads)
set_target_properties(treeavoid_core PROPERTIES
  EXPORT_NAME core POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
  UNITY_BUILD ${TREEAVOID_UNITY} UNITY_BUILD_MODE GROUP)
foreach(source ${core_sources})
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
treeavoid_warnings(treeavoid_core)

function(treeavoid_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE treeavoid::core)
  treeavoid_warnings(${name})
endfunction()

treeavoid_program(treeavoid-btree cpp/tools/btree.cpp)

if(TREEAVOID_BENCHMARKS)
  treeavoid_program(bench-walk bench/walk.cpp)
  treeavoid_program(bench-plain-series bench/plain_series.cpp)
endif()

if(TREEAVOID_TESTS)
  treeavoid_program(core-tests cpp/tests/core_tests.cpp)
  treeavoid_program(vector-tests cpp/tests/vector_tests.cpp)
  treeavoid_program(fuzz cpp/tests/fuzz.cpp)
endif()

if(SKBUILD AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)

  file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  target_link_libraries(_core PRIVATE treeavoid::core)
  set_target_properties(_core PROPERTIES UNITY_BUILD ${TREEAVOID_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O1>)  # the bindings have no loop that matters
  treeavoid_warnings(_core)

  set(package ${PROJECT_SOURCE_DIR}/python/treeavoid)
  add_custom_command(
    OUTPUT _tree.c
    COMMAND Python::Interpreter -m cython -3 --module-name treeavoid._tree
            ${package}/_tree.pyx -o _tree.c
    DEPENDS ${package}/_tree.pyx ${package}/_tree.pxd ${package}/_term.pxi ${package}/_iterators.pxi
    VERBATIM)
  Python_add_library(_tree MODULE WITH_SOABI ${CMAKE_CURRENT_BINARY_DIR}/_tree.c)
  target_include_directories(_tree PRIVATE cpp/bindings)

  install(TARGETS _core _tree DESTINATION treeavoid)
  install(TARGETS treeavoid-btree DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  include(CMakePackageConfigHelpers)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/treeavoid)
  install(TARGETS treeavoid_core EXPORT treeavoid)
  install(TARGETS treeavoid-btree)
  install(DIRECTORY cpp/include/ ${flat_headers}/ TYPE INCLUDE)
  install(EXPORT treeavoid NAMESPACE treeavoid:: FILE treeavoid-targets.cmake DESTINATION ${package})
  write_basic_package_version_file(treeavoid-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES cpp/treeavoid-config.cmake ${PROJECT_BINARY_DIR}/treeavoid-config-version.cmake
          DESTINATION ${package})
endif()
