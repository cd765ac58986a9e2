# The scanner of arc rows. The parent has found Python and nanobind.
nanobind_add_module(dimacs_scanner NOMINSIZE scanner.cpp)
set_target_properties(dimacs_scanner PROPERTIES OUTPUT_NAME _scanner)
install(TARGETS dimacs_scanner LIBRARY DESTINATION mwrg_dimacs)
