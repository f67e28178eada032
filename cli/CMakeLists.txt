find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

sparqal_library(sparqal_cli .)
target_link_libraries(sparqal_cli PUBLIC sparqal_emit CLI11::CLI11)
target_compile_definitions(sparqal_cli PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")

foreach(program sparqalc sparqal)
  file(GLOB sources CONFIGURE_DEPENDS "${program}/*.cpp")
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE sparqal_cli)
  target_link_options(${program} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--gc-sections>)
endforeach()
target_link_libraries(sparqal PRIVATE sparqal_runtime spdlog::spdlog)
