sparqal_library(sparqal_api verify check_store)
target_link_libraries(sparqal_api PUBLIC sparqal_emit sparqal_runtime)

# The procedures of --check-store, as a list of names and texts for check_store/checks.cpp.
file(GLOB procedures CONFIGURE_DEPENDS check_store/procedures/*.rq)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${procedures})
foreach(file IN LISTS procedures)
  get_filename_component(name "${file}" NAME_WE)
  file(READ "${file}" text)
  string(APPEND checks "{\"${name}\", R\"check(${text})check\"},\n")
endforeach()
file(CONFIGURE OUTPUT checks.inc CONTENT "@checks@" @ONLY)
target_include_directories(sparqal_api PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
