# Bundles the page's scripts, with the packages that npm fetches, into two strings for C++.

set(folder "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(
  OUTPUT "${folder}/node_modules/.package-lock.json"
  COMMAND "${CMAKE_COMMAND}" -E copy package.json package-lock.json "${folder}"
  COMMAND "${NPM}" ci --prefix "${folder}" --omit=dev --ignore-scripts --no-audit --no-fund
          --prefer-offline --loglevel=error
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  DEPENDS package.json package-lock.json
  COMMENT "Fetching the page's packages with npm")

file(GLOB sources CONFIGURE_DEPENDS src/*.js)
add_custom_command(
  OUTPUT "${folder}/built"
  BYPRODUCTS "${folder}/report.inc" "${folder}/playground.inc"
  COMMAND "${NODE}" "${CMAKE_CURRENT_SOURCE_DIR}/build.js" "${folder}"
  COMMAND "${CMAKE_COMMAND}" -E touch "${folder}/built"
  DEPENDS build.js page.css page.html ${sources} "${folder}/node_modules/.package-lock.json"
  COMMENT "Bundling the page")
add_custom_target(sparqal_pages DEPENDS "${folder}/built")

# Lets the target include report.inc and playground.inc.
function(sparqal_use_pages target)
  add_dependencies(${target} sparqal_pages)
  target_include_directories(${target} PRIVATE "${PROJECT_BINARY_DIR}/page")
endfunction()
