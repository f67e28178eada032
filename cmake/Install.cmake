# `cmake --install`, and a Debian package with `cpack`.

include(GNUInstallDirs)
install(TARGETS sparqalc sparqal)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

install(DIRECTORY editors DESTINATION "${CMAKE_INSTALL_DATADIR}/sparqal")

# Each program writes its own manual page and completions, from its options.
function(install_description program form file folder)
  set(path "${CMAKE_BINARY_DIR}/share/${file}")
  add_custom_command(OUTPUT "${path}" COMMAND ${program} --describe ${form} > "${path}" DEPENDS ${program})
  add_custom_target(${program}_${form} ALL DEPENDS "${path}")
  install(FILES "${path}" DESTINATION "${folder}")
endfunction()

file(MAKE_DIRECTORY "${CMAKE_BINARY_DIR}/share")
foreach(program sparqalc sparqal)
  install_description(${program} man ${program}.1 "${CMAKE_INSTALL_MANDIR}/man1")
  install_description(${program} bash ${program} "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install_description(${program} zsh _${program} "${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions")
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sparqal authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
