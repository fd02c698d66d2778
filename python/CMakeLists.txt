# The two extension modules: _core from the pybind11 bindings, and _tree from Cython.

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

# pip installs pybind11 in a new temporary folder for each build, which would make the bindings
# look out of date. These copies of its headers change only when their content does.
file(GLOB_RECURSE pybind11_headers RELATIVE ${pybind11_INCLUDE_DIR} ${pybind11_INCLUDE_DIR}/pybind11/*.h)
foreach(header ${pybind11_headers})
  configure_file(${pybind11_INCLUDE_DIR}/${header} include/${header} COPYONLY)
endforeach()

set(bindings ${PROJECT_SOURCE_DIR}/cpp/bindings)
file(GLOB binding_sources CONFIGURE_DEPENDS ${bindings}/*.cpp)
Python_add_library(_core MODULE WITH_SOABI ${binding_sources})
target_include_directories(_core SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(_core PRIVATE treeavoid::core)
set_target_properties(_core PROPERTIES
  CXX_VISIBILITY_PRESET hidden UNITY_BUILD ${TREEAVOID_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O1>)  # the bindings have no loop that matters
treeavoid_warnings(_core)

set(package ${CMAKE_CURRENT_SOURCE_DIR}/treeavoid)
add_custom_command(
  OUTPUT _tree.c
  COMMAND Python::Interpreter -m cython -3 --module-name treeavoid._tree
          ${package}/_tree.pyx -o _tree.c
  DEPENDS ${package}/_tree.pyx ${package}/_tree.pxd ${package}/_term.pxi ${package}/_iterators.pxi
  VERBATIM)
Python_add_library(_tree MODULE WITH_SOABI ${CMAKE_CURRENT_BINARY_DIR}/_tree.c)
target_include_directories(_tree PRIVATE ${bindings})

install(TARGETS _core _tree DESTINATION treeavoid)
install(TARGETS treeavoid-btree DESTINATION ${SKBUILD_SCRIPTS_DIR})
