# Reading options takes no time to speak of, but optimising CLI11 does.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_library(sparqal_cli STATIC arguments.cpp describe.cpp output.cpp paths.cpp source_flags.cpp)
target_link_libraries(sparqal_cli PUBLIC sparqal_api CLI11::CLI11)
target_compile_definitions(sparqal_cli PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")

foreach(program sparqalc sparqal)
  file(GLOB sources CONFIGURE_DEPENDS "${program}/*.cpp")
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE sparqal_cli)
  target_link_options(${program} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--gc-sections>)
endforeach()
target_link_libraries(sparqal PRIVATE sparqal_server spdlog::spdlog)
