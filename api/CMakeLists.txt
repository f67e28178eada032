sparqal_library(sparqal_api verify check_store library)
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

# The standard library, as a list of paths and texts for library/standard.cpp.
file(GLOB_RECURSE library CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/library/*.rq")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library})
foreach(file IN LISTS library)
  file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}" "${file}")
  file(READ "${file}" text)
  string(APPEND files "{\"${name}\", R\"library(${text})library\"},\n")
endforeach()
file(CONFIGURE OUTPUT library.inc CONTENT "@files@" @ONLY)
