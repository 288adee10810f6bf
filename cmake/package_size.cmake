# CPack runs this on the finished package. It has counted the library again for each link to it, so
# Installed-Size is worked out anew, by Debian's rule: a file in whole KiB, and all else as one.
set(tree ${CPACK_TOPLEVEL_DIRECTORY}/resized)
file(REMOVE_RECURSE ${tree})
execute_process(COMMAND dpkg-deb --raw-extract ${CPACK_PACKAGE_FILES} ${tree}
                COMMAND_ERROR_IS_FATAL ANY)

set(total 0)
file(GLOB_RECURSE paths LIST_DIRECTORIES true ${tree}/usr/*)
foreach(path IN LISTS paths)
    set(size 1)
    if(NOT IS_SYMLINK ${path} AND NOT IS_DIRECTORY ${path})
        file(SIZE ${path} size)
    endif()
    math(EXPR total "${total} + (${size} + 1023) / 1024")
endforeach()

file(READ ${tree}/DEBIAN/control control)
string(REGEX REPLACE "Installed-Size: [0-9]+" "Installed-Size: ${total}" control "${control}")
file(WRITE ${tree}/DEBIAN/control "${control}")
file(CHMOD ${tree} ${tree}/DEBIAN DIRECTORY_PERMISSIONS ${CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
execute_process(COMMAND dpkg-deb --root-owner-group -Z${CPACK_DEBIAN_COMPRESSION_TYPE}
                        --build ${tree} ${CPACK_PACKAGE_FILES}
                OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE_RECURSE ${tree})
