# Ships the schemas, and builds the plugins' native parts if there is a C++ compiler.
cmake_minimum_required(VERSION 3.18...3.30)
project(mwrg LANGUAGES NONE)

install(DIRECTORY schemas DESTINATION mwrg_core)

option(MWRG_NATIVE "Build the native parts" ON)
if(NOT MWRG_NATIVE)
  return()
endif()

option(MWRG_SANITIZE "Build with sanitizers" OFF)
set(MWRG_SANITIZERS address,undefined CACHE STRING "Which ones, as for -fsanitize")

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
endif()
if(NOT CMAKE_CXX_COMPILER OR NOT Python_Development.Module_FOUND)
  message(WARNING "No C++ compiler or no Python headers: mwrg will use its slower Python solvers.")
  return()
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
if(MWRG_SANITIZE)
  add_compile_options(-fsanitize=${MWRG_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MWRG_SANITIZERS})
endif()
find_package(nanobind CONFIG REQUIRED)

file(GLOB native_parts CONFIGURE_DEPENDS plugins/*/*/CMakeLists.txt)
foreach(part IN LISTS native_parts)
  get_filename_component(folder "${part}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
