# The explorer, and the generator for guarded commands. The parent has found Python and nanobind.
foreach(part explorer commands)
  nanobind_add_module(engine_${part} NOMINSIZE ${part}.cpp)
  set_target_properties(engine_${part} PROPERTIES OUTPUT_NAME _${part})
  install(TARGETS engine_${part} LIBRARY DESTINATION mwrg_engine)
endforeach()
