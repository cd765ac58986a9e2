# Makes strategies of tables. It reads them with the checker's headers, and the checker needs none
# of these. The parent has found Python and nanobind.
nanobind_add_module(_strategies NOMINSIZE bindings.cpp)
target_include_directories(_strategies PRIVATE ../../mwrg_packed/checker)
if(MWRG_SANITIZE)
  target_compile_options(_strategies PRIVATE -Og)
  target_compile_definitions(_strategies PRIVATE _GLIBCXX_ASSERTIONS)
elseif(NOT MSVC)
  target_compile_options(_strategies PRIVATE -O2 -Wall -Wextra)
endif()
install(TARGETS _strategies LIBRARY DESTINATION mwrg_proofs)
