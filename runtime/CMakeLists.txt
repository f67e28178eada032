find_package(CURL 7.80 REQUIRED)
find_package(simdjson REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0)

sparqal_library(sparqal_runtime . plan results http)
target_link_libraries(sparqal_runtime PRIVATE Threads::Threads CURL::libcurl simdjson::simdjson PkgConfig::SERD)
target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_VERSION="${PROJECT_VERSION}")

if(SPARQAL_EMBEDDED)
  find_program(CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
  if(NOT CARGO)
    message(FATAL_ERROR "The embedded store needs Rust 1.87 or later. scripts/build installs it; "
                        "-DSPARQAL_EMBEDDED=OFF builds without.")
  endif()
  set(crate "${CMAKE_CURRENT_SOURCE_DIR}/embedded")
  set(archive "${CMAKE_BINARY_DIR}/cargo/release/libsparqal_embedded.a")
  file(GLOB_RECURSE crate_sources CONFIGURE_DEPENDS "${crate}/src/*.rs")
  add_custom_command(
    OUTPUT "${archive}"
    COMMAND "${CARGO}" build --quiet --release --locked --target-dir "${CMAKE_BINARY_DIR}/cargo"
    COMMAND "${CMAKE_COMMAND}" -E touch "${archive}"
    WORKING_DIRECTORY "${crate}"
    DEPENDS ${crate_sources} "${crate}/Cargo.toml" "${crate}/Cargo.lock"
    COMMENT "Building the embedded store")
  add_custom_target(sparqal_embedded DEPENDS "${archive}")
  add_dependencies(sparqal_runtime sparqal_embedded)
  target_link_libraries(sparqal_runtime PRIVATE "${archive}" ${CMAKE_DL_LIBS} m)
  target_compile_definitions(sparqal_runtime PRIVATE SPARQAL_EMBEDDED)
endif()
