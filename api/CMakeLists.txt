sparqal_library(sparqal_api verify check_store library report)
target_link_libraries(sparqal_api PUBLIC sparqal_emit sparqal_runtime)

file(GLOB checks CONFIGURE_DEPENDS check_store/procedures/*.rq)
sparqal_embed(sparqal_api checks.inc FILES ${checks})

file(GLOB_RECURSE library CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/library/*.rq")
sparqal_embed(sparqal_api library.inc RELATIVE_TO "${PROJECT_SOURCE_DIR}" FILES ${library})
