set(SPARQAL_CARGO_DIR "${CMAKE_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds the engine")
set(archive "${SPARQAL_CARGO_DIR}/release/libsparqal_engine.a")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.rs values/src/*.rs)
add_custom_command(
  OUTPUT "${archive}"
  COMMAND "${CARGO}" build --quiet --release --locked --target-dir "${SPARQAL_CARGO_DIR}"
  COMMAND "${CMAKE_COMMAND}" -E touch "${archive}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  DEPENDS ${sources} Cargo.toml Cargo.lock values/Cargo.toml
  COMMENT "Building the engine")
add_custom_target(sparqal_engine_archive DEPENDS "${archive}")

add_library(sparqal_engine STATIC IMPORTED GLOBAL)
set_target_properties(sparqal_engine PROPERTIES IMPORTED_LOCATION "${archive}")
target_link_libraries(sparqal_engine INTERFACE Threads::Threads ${CMAKE_DL_LIBS} m)
add_dependencies(sparqal_engine sparqal_engine_archive)
