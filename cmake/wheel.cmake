# What the wheel holds besides python/uro. pip puts its scripts in PREFIX/bin and its data in
# PREFIX, so the command is the native program, and finds the runtime as any installed one does.
install(TARGETS uro RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
install(FILES ${runtime_archive} DESTINATION ${SKBUILD_DATA_DIR}/lib/uro)

# A wheel cannot hold links, so the library has a single name.
set_property(TARGET uro_library PROPERTY VERSION)
set_property(TARGET uro_library PROPERTY SOVERSION)
install(TARGETS uro_library LIBRARY DESTINATION uro)

install(FILES ${copyright_file} DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
if(missing_notices)
    message(WARNING "Do not distribute this wheel: it must carry the licences of the code in it, "
                    "but /usr/share/doc has no copyright file for: ${missing_notices}")
endif()
