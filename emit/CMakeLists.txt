sparqal_library(sparqal_emit sparql/unfold sparql/tune sparql/stores)
target_link_libraries(sparqal_emit PUBLIC sparqal_compiler)

# The page's files, as one string for views/page.cpp.
file(GLOB page_files views/page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
foreach(file IN LISTS page_files)
  get_filename_component(name "${file}" NAME)
  file(READ "${file}" "${name}")
endforeach()
string(CONFIGURE "${page.html}" page @ONLY)
file(CONFIGURE OUTPUT page.inc CONTENT "R\"page(@page@)page\"" @ONLY)
target_include_directories(sparqal_emit PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
