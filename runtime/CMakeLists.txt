sparqal_library(sparqal_runtime)
target_link_libraries(sparqal_runtime PRIVATE Threads::Threads CURL::libcurl simdjson::simdjson PkgConfig::SERD)
target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")

if(SPARQAL_EMBEDDED)
  target_link_libraries(sparqal_runtime PRIVATE sparqal_engine)
  target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_EMBEDDED)
endif()
