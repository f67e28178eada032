# Generates the parser. The generator must match the runtime, so it is chosen by the version found.

set(antlr_version "${antlr4-runtime_VERSION}")
if(antlr_version MATCHES "^(4\\.(9|10))\\.0$") # Those releases have no third number.
  set(antlr_version "${CMAKE_MATCH_1}")
endif()

set(antlr_jar "${SPARQAL_ANTLR_JAR}")
if(NOT antlr_jar)
  set(antlr_jar "${CMAKE_BINARY_DIR}/antlr4-${antlr_version}-complete.jar")
  if(NOT EXISTS "${antlr_jar}")
    message(STATUS "Fetching the ANTLR ${antlr_version} generator with Maven")
    execute_process(
      COMMAND "${MAVEN}" --batch-mode --quiet dependency:copy
              "-Dartifact=org.antlr:antlr4:${antlr_version}:jar:complete"
              "-DoutputDirectory=${CMAKE_BINARY_DIR}"
      WORKING_DIRECTORY "${CMAKE_BINARY_DIR}" COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()

set(generated "${CMAKE_BINARY_DIR}/generated/grammar")
# The runtime's umbrella header, less a part that we do not use and that Clang cannot compile.
file(STRINGS "${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h" includes REGEX "^#include")
list(FILTER includes EXCLUDE REGEX InterpreterDataReader)
list(JOIN includes "\n" includes)
file(CONFIGURE OUTPUT "${generated}/antlr4-runtime.h" CONTENT "${includes}\n")

set(parser_sources "${generated}/SparqalLexer.cpp" "${generated}/SparqalParser.cpp")
file(GLOB grammars CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/grammar/*.g4")
add_custom_command(
  OUTPUT ${parser_sources}
  BYPRODUCTS "${generated}/SparqalLexer.h" "${generated}/SparqalParser.h"
  COMMAND "${Java_JAVA_EXECUTABLE}" -jar "${antlr_jar}" -Dlanguage=Cpp -encoding UTF-8 -Werror
          -no-listener -package sparqal::grammar -o "${generated}" Sparqal.g4
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/grammar"
  DEPENDS ${grammars}
  COMMENT "Generating the parser")

add_library(sparqal_grammar STATIC ${parser_sources})
target_include_directories(sparqal_grammar SYSTEM PUBLIC "${generated}" "${ANTLR4_INCLUDE_DIR}")
target_compile_options(sparqal_grammar PRIVATE -w $<$<CONFIG:Release>:-O1>)
# Linked statically, the runtime starts sooner, and an installed program needs no package for it.
# Debian's archive cannot go into a module.
set(is_module "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>")
target_link_libraries(sparqal_grammar INTERFACE "$<IF:${is_module},antlr4_shared,antlr4_static>")
