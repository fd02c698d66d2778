cmake_minimum_required(VERSION 3.20)
file(STRINGS python/treeavoid/__init__.py version_line REGEX "^__version__")
string(REGEX MATCH "[0-9]+(\\.[0-9]+)*" version "${version_line}")
project(treeavoid VERSION ${version} LANGUAGES C CXX)

include(cpp/check-compiler.cmake)
include(GNUInstallDirs)

option(TREEAVOID_WERROR "Turn compiler warnings on, and treat them as errors" OFF)
option(TREEAVOID_BENCHMARKS "Build the benchmark programs" OFF)
option(TREEAVOID_TESTS "Build the C++ tests" OFF)
option(TREEAVOID_UNITY "Compile each folder as one unit, with precompiled standard headers" ON)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

function(treeavoid_warnings target)
  if(TREEAVOID_WERROR)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
  endif()
endfunction()

# No target is defined in this folder. Before each build by pip, scikit-build-core deletes the
# objects of the top folder, and those of the subfolders stay for the next build.
add_subdirectory(cpp)

if(SKBUILD AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  add_subdirectory(python)
else()
  include(CMakePackageConfigHelpers)
  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/treeavoid)
  install(TARGETS treeavoid_core EXPORT treeavoid)
  install(TARGETS treeavoid-btree)
  install(DIRECTORY cpp/include/ ${PROJECT_BINARY_DIR}/include/ TYPE INCLUDE)
  install(EXPORT treeavoid NAMESPACE treeavoid:: FILE treeavoid-targets.cmake DESTINATION ${package})
  write_basic_package_version_file(treeavoid-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES cpp/treeavoid-config.cmake ${PROJECT_BINARY_DIR}/treeavoid-config-version.cmake
          DESTINATION ${package})
endif()
