sparqal_library(sparqal_server)
target_link_libraries(sparqal_server PUBLIC sparqal_api PRIVATE PkgConfig::MICROHTTPD)
sparqal_use_pages(sparqal_server)

set(folder "${PROJECT_SOURCE_DIR}/examples")
file(GLOB_RECURSE examples CONFIGURE_DEPENDS "${folder}/*.rq" "${folder}/*.ttl")
sparqal_embed(sparqal_server examples.inc RELATIVE_TO "${folder}" FILES ${examples})
