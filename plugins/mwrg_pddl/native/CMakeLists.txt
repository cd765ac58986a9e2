# Successors, estimates and the search for planning tasks. The parent has found Python and nanobind.
nanobind_add_module(pddl_planning NOMINSIZE planning.cpp)
set_target_properties(pddl_planning PROPERTIES OUTPUT_NAME _planning)
install(TARGETS pddl_planning LIBRARY DESTINATION mwrg_pddl)
