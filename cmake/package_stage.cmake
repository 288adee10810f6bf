# CPack runs this when the files are staged, just before it packs them.
if(CPACK_URO_MISSING_NOTICES)
    message(FATAL_ERROR "A package must carry the licences of the code in it, but /usr/share/doc "
                        "has no copyright file for: ${CPACK_URO_MISSING_NOTICES}")
endif()

# Debian keeps manual pages compressed.
file(GLOB_RECURSE pages ${CPACK_TEMPORARY_DIRECTORY}/uro.1)
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)
