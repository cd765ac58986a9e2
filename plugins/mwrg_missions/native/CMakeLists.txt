# The product of a game with a monitor. The parent has found Python and nanobind.
nanobind_add_module(missions_product NOMINSIZE product.cpp)
set_target_properties(missions_product PROPERTIES OUTPUT_NAME _product)
install(TARGETS missions_product LIBRARY DESTINATION mwrg_missions)
