# The Debian package, which `cpack` makes from what cmake/install.cmake installs.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_NAME uro)
set(CPACK_PACKAGE_VENDOR "The Uro authors")
set(CPACK_PACKAGE_CONTACT "The Uro authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "scripting language compiled to native code")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
Uro is a typed scripting language with exact decimals, dates, list queries and
file commands. This package holds the uro command, which runs scripts and
builds executables, and liburo, which compiles expressions inside a C program.
The manual, with a tutorial, is in /usr/share/doc/uro.")
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE zstd)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# dpkg-shlibdeps finds the libraries that are loaded. It cannot see that `uro build` starts `cc`,
# or that libedit, which is inside the command, reads the descriptions of terminals.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev, ncurses-base")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, xdg-utils")

set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_URO_MISSING_NOTICES "${missing_notices}")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/package_stage.cmake)
set(CPACK_POST_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/package_size.cmake)
include(CPack)
