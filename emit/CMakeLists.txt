sparqal_library(sparqal_emit unfold sparql/tune sparql/stores spark/sql spark/patterns spark/queries spark/job)
target_link_libraries(sparqal_emit PUBLIC sparqal_compiler)
sparqal_use_pages(sparqal_emit)

# The page's files, as one string for views/page.cpp.
file(GLOB page_files views/page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
foreach(file IN LISTS page_files)
  get_filename_component(name "${file}" NAME)
  file(READ "${file}" "${name}")
endforeach()
string(CONFIGURE "${page.html}" page @ONLY)
file(CONFIGURE OUTPUT page.inc CONTENT "R\"page(@page@)page\"" @ONLY)

file(GLOB_RECURSE modules CONFIGURE_DEPENDS spark/support/*.py)
list(FILTER modules EXCLUDE REGEX __init__)
sparqal_embed(sparqal_emit support.inc FILES ${modules})
set_source_files_properties(spark/job/support.cpp views/page.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
