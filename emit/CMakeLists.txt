sparqal_library(sparqal_emit unfold sparql/tune sparql/stores spark/sql spark/patterns spark/queries spark/job)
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

# The support code of Spark jobs, as a list of names and texts for spark/job/support.cpp.
file(GLOB_RECURSE modules CONFIGURE_DEPENDS spark/support/*.py)
list(FILTER modules EXCLUDE REGEX __init__)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules})
foreach(file IN LISTS modules)
  get_filename_component(name "${file}" NAME_WE)
  file(READ "${file}" text)
  string(APPEND support "{\"${name}\", R\"support(${text})support\"},\n")
endforeach()
file(CONFIGURE OUTPUT support.inc CONTENT "@support@" @ONLY)
set_source_files_properties(spark/job/support.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_include_directories(sparqal_emit PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
