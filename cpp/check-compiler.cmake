# Stops with a plain message where the core would fail with pages of errors.

if(WIN32)
  message(FATAL_ERROR "treeavoid does not build on Windows itself. Install it in WSL, which runs "
                      "Linux there: https://learn.microsoft.com/windows/wsl/install")
endif()

set(least_GNU 11)
set(least_Clang 14)
set(least_AppleClang 15)  # comes with Xcode 15
set(least ${least_${CMAKE_CXX_COMPILER_ID}})
if(least AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS least)
  message(FATAL_ERROR "treeavoid needs GCC ${least_GNU}, Clang ${least_Clang}, Xcode "
                      "${least_AppleClang} or a later one, and found ${CMAKE_CXX_COMPILER_ID} "
                      "${CMAKE_CXX_COMPILER_VERSION}. Name another compiler in CXX.")
endif()

# Clang may come with either standard library, in any version.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  include(CheckCXXSourceCompiles)
  check_cxx_source_compiles([[
    #include <cstddef>
    #if defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 160000
    #error too old
    #endif
    int main() {}
  ]] TREEAVOID_LIBRARY_IS_RECENT)
  if(NOT TREEAVOID_LIBRARY_IS_RECENT)
    message(FATAL_ERROR "treeavoid needs libc++ 16 or a later one, or else libstdc++. On macOS, "
                        "install Xcode 15 or its command line tools.")
  endif()
endif()
