include(GNUInstallDirs)
install(TARGETS humigrate)

# The build folder has these where an installation does, so the program works from there too.
foreach(link humigrate-clangd humigrate-clang-tidy)
  file(CREATE_LINK humigrate ${PROJECT_BINARY_DIR}/${link} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/${link} DESTINATION ${CMAKE_INSTALL_BINDIR})
endforeach()
foreach(script humigrate.cmake humigrate_scons.py)
  configure_file(${script} ${PROJECT_BINARY_DIR}/share/humigrate/${script} COPYONLY)
  install(FILES ${script} DESTINATION ${CMAKE_INSTALL_DATADIR}/humigrate)
endforeach()

# The man page and the completions take their commands and options from `humigrate --help`.
function(install_from_help template form folder name)
  set(filled ${CMAKE_CURRENT_BINARY_DIR}/${form}.out)
  add_custom_command(
    OUTPUT ${filled}
    COMMAND $<TARGET_FILE:humigrate> --help > ${form}.help
    COMMAND awk -v form=${form} -f ${CMAKE_CURRENT_SOURCE_DIR}/from-help.awk ${form}.help
            ${CMAKE_CURRENT_SOURCE_DIR}/${template} > ${filled}
    DEPENDS humigrate from-help.awk ${template}
    VERBATIM)
  add_custom_target(help_${form} ALL DEPENDS ${filled})
  install(FILES ${filled} DESTINATION ${folder} RENAME ${name})
endfunction()

set(data ${CMAKE_INSTALL_DATADIR})
install_from_help(man.in man ${CMAKE_INSTALL_MANDIR}/man1 humigrate.1)
install_from_help(bash.in bash ${data}/bash-completion/completions humigrate)
install_from_help(zsh.in zsh ${data}/zsh/vendor-completions _humigrate)
install_from_help(fish.in fish ${data}/fish/vendor_completions.d humigrate.fish)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md
  DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The humigrate project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "git, clang | g++")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libclang1-22 | libclang1-19")
include(CPack)
