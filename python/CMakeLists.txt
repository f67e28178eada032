execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_STATIC NB_SUPPRESS_WARNINGS native/module.cpp native/control.cpp
                    native/outcome.cpp native/values.cpp)
target_link_libraries(_native PRIVATE sparqal_api)
target_compile_definitions(_native PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF)

if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION sparqal)
  install(TARGETS sparqalc sparqal DESTINATION "${SKBUILD_SCRIPTS_DIR}")
endif()
