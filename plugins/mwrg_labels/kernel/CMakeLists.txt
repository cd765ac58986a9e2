# The label-setting kernel. The parent has found Python and nanobind.
include(CheckCXXSourceCompiles)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

check_cxx_source_compiles(
  "#include <compare>
   #include <span>
   __extension__ using Wide = __int128;
   int main() { return static_cast<int>(Wide{0}); }"
  MWRG_COMPILER_SUITS)
if(NOT MWRG_COMPILER_SUITS)
  message(WARNING "label-setting needs GCC or Clang with C++20 on a 64-bit machine; it is left out")
  return()
endif()

find_package(Threads REQUIRED)
include_directories(${CMAKE_CURRENT_SOURCE_DIR})
if(MWRG_SANITIZE)
  add_compile_options(-Og)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

nanobind_add_module(_kernel NOMINSIZE bindings.cpp fronts/block_scan.cpp support/natural.cpp)
target_link_libraries(_kernel PRIVATE Threads::Threads)

function(optimise name)
  target_compile_options(${name} PRIVATE -Wall -Wextra)
  if(NOT MWRG_SANITIZE)
    target_compile_options(${name} PRIVATE ${ARGN})
  endif()
endfunction()

function(add_searches name number)
  add_library(${name} OBJECT search.cpp)
  target_compile_definitions(${name} PRIVATE MWRG_NUMBER=${number})
  optimise(${name} ${ARGN})
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()

# Loops over a point's coordinates must unroll. The rest of GCC's -O3 only slows the build.
set(fast -O2 $<$<CXX_COMPILER_ID:GNU>:-fpeel-loops> -ftree-vectorize)
optimise(_kernel ${fast})
add_searches(searches_32 std::int32_t ${fast})
add_searches(searches_64 std::int64_t ${fast})
add_searches(searches_128 Int128 -O1)
add_searches(searches_any Natural -Og)

install(TARGETS _kernel LIBRARY DESTINATION mwrg_labels)
