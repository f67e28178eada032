sparqal_library(sparqal_emit print plan stores)
target_link_libraries(sparqal_emit PUBLIC sparqal_compiler)
