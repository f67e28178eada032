find_package(CURL 7.80 REQUIRED)
find_package(simdjson REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0)

sparqal_library(sparqal_runtime)
target_link_libraries(sparqal_runtime PRIVATE Threads::Threads CURL::libcurl simdjson::simdjson PkgConfig::SERD)
target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")

if(SPARQAL_EMBEDDED)
  target_link_libraries(sparqal_runtime PRIVATE sparqal_engine)
  target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_EMBEDDED)
endif()
