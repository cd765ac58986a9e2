# The scanner of edge lists. The parent has found Python and nanobind.
nanobind_add_module(json_scanner NOMINSIZE scanner.cpp)
set_target_properties(json_scanner PROPERTIES OUTPUT_NAME _scanner)
install(TARGETS json_scanner LIBRARY DESTINATION mwrg_json)
