# What `cmake --install` puts in place. The layout below the prefix is fixed, and each file finds
# the others by a relative path, so an installed tree can be moved.
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/packaging)

set_target_properties(uro PROPERTIES EXPORT_NAME command)
set_target_properties(uro_library PROPERTIES EXPORT_NAME uro)
install(TARGETS uro uro_library EXPORT UroTargets
        RUNTIME DESTINATION bin LIBRARY DESTINATION lib INCLUDES DESTINATION include)
install(FILES include/uro.h DESTINATION include)
# jit/link/link.c looks for it here.
install(FILES ${runtime_archive} DESTINATION lib/uro)

configure_package_config_file(cmake/UroConfig.cmake.in ${generated}/UroConfig.cmake
                              INSTALL_DESTINATION lib/cmake/Uro NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${generated}/UroConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT UroTargets NAMESPACE Uro:: DESTINATION lib/cmake/Uro)
install(FILES ${generated}/UroConfig.cmake ${generated}/UroConfigVersion.cmake
        DESTINATION lib/cmake/Uro)

foreach(name uro uro-runtime)
    configure_file(cmake/${name}.pc.in ${generated}/${name}.pc @ONLY)
    install(FILES ${generated}/${name}.pc DESTINATION lib/pkgconfig)
endforeach()

install(FILES packaging/uro.1 DESTINATION share/man/man1)
install(FILES packaging/uro.bash DESTINATION share/bash-completion/completions RENAME uro)

# The manual keeps the layout of the source, with all that it links to, so its links still work.
set(manual share/doc/uro)
install(FILES README.md CONTRIBUTING.md LICENSE ${copyright_file} DESTINATION ${manual})
install(DIRECTORY docs examples python DESTINATION ${manual}
        PATTERN __pycache__ EXCLUDE PATTERN .* EXCLUDE)
install(FILES benchmarks/README.md DESTINATION ${manual}/benchmarks)
install(FILES include/uro.h DESTINATION ${manual}/include)

install(DIRECTORY editors/vim/ DESTINATION share/vim/vimfiles)
install(DIRECTORY editors/vim/ DESTINATION share/nvim/site)
install(DIRECTORY editors/vscode DESTINATION share/uro)
