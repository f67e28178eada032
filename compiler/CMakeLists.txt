sparqal_library(sparqal_compiler . syntax parse check analysis graphs extensions lower passes)
target_link_libraries(sparqal_compiler PRIVATE sparqal_grammar)
