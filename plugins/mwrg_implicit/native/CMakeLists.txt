# The inner loops of exploring a Python function. The parent has found Python and nanobind.
nanobind_add_module(implicit_gathering NOMINSIZE gathering.cpp)
set_target_properties(implicit_gathering PROPERTIES OUTPUT_NAME _gathering)
install(TARGETS implicit_gathering LIBRARY DESTINATION mwrg_implicit)
