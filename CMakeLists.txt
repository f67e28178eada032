cmake_minimum_required(VERSION 3.22)
project(sparqal VERSION 0.1.0 LANGUAGES NONE
        DESCRIPTION "Compiles SPARQL with variables and loops to SPARQL 1.1 Update, and runs it")

option(SPARQAL_EMBEDDED "Build the embedded store, which needs Rust" ON)
option(SPARQAL_PYTHON "Build the native part of the Python package, which needs nanobind" OFF)
option(SPARQAL_TESTS "Build the tests" OFF)
option(SPARQAL_WERROR "Treat compiler warnings as errors" OFF)
option(SPARQAL_SANITIZE "Build with ASan and UBSan and, under Clang, the fuzzers" OFF)
option(CMAKE_UNITY_BUILD "Compile related files together, which is several times faster" ON)
set(SPARQAL_SHARED "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "A folder with outside test suites. Tests that need it are skipped if it is absent.")

include(cmake/Requirements.cmake)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The programs and the Python package are made of the same objects.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")

find_program(CCACHE ccache)
if(CCACHE)
  # With paths relative to the checkout, all clones share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}"
                                  CCACHE_NOHASHDIR=1 "${CCACHE}")
endif()

if(SPARQAL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                      )
  add_link_options(-fsanitize=address,undefined)
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    # Only the edges: tracing each comparison and call would slow the fuzzers severalfold.
    add_compile_options(-O1 -fsanitize-coverage=inline-8bit-counters,pc-table)
  endif()
endif()

include(cmake/Antlr.cmake)
include(cmake/Embed.cmake)

# What all our own C++ is compiled with. Trees are built with designated initialisers that name only
# the fields that matter, so the warning about the others is off.
add_library(sparqal_common INTERFACE)
target_include_directories(sparqal_common INTERFACE "${PROJECT_SOURCE_DIR}")
target_compile_options(sparqal_common INTERFACE -Wall -Wextra -Wno-missing-field-initializers
                       $<$<BOOL:${SPARQAL_WERROR}>:-Werror>)
target_link_libraries(sparqal_common INTERFACE fmt::fmt)

# A library of the .cpp files in this folder and below. Most of a file's time goes into templates
# that its neighbours need too, so each folder listed is compiled as one unit, and the rest as another.
function(sparqal_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC sparqal_common)
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP rest)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources "${folder}/*.cpp")
    string(MAKE_C_IDENTIFIER "${folder}" unit)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
endfunction()

add_subdirectory(page)
add_subdirectory(compiler)
add_subdirectory(emit)
if(SPARQAL_EMBEDDED)
  add_subdirectory(engine)
endif()
add_subdirectory(runtime)
add_subdirectory(api)
add_subdirectory(server)
add_subdirectory(cli)
add_subdirectory(tests/reword EXCLUDE_FROM_ALL)
if(SPARQAL_TESTS)
  add_subdirectory(tests)
endif()
if(SPARQAL_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
