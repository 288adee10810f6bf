# liburo.so, with LLVM and all else inside it, and the programs that test it.
#
# It is never unloaded, because LLVM leaves destructors with the threads that it has run on.
set(version_script ${CMAKE_CURRENT_LIST_DIR}/liburo.map)
file(CONFIGURE OUTPUT library.c CONTENT "// All of liburo comes from archives.\n")
add_library(uro_library SHARED ${PROJECT_BINARY_DIR}/library.c)
set_target_properties(uro_library PROPERTIES OUTPUT_NAME uro SOVERSION ${PROJECT_VERSION_MAJOR}
                      VERSION ${PROJECT_VERSION} LINK_DEPENDS ${version_script})
if(folds_code) # fold.cmake gives it all of Uro's own code
    target_link_libraries(uro_library PRIVATE uro_compiler)
else()
    target_link_libraries(uro_library PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,uro_compiler>")
endif()
target_link_options(uro_library PRIVATE LINKER:--version-script=${version_script}
                    LINKER:--build-id=sha1 LINKER:-z,nodelete)
# Packed relocations take 2.5 MB less and load sooner. glibc reads them from 2.36 on.
execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE libc ERROR_QUIET)
if(libc MATCHES "glibc ([0-9.]+)" AND CMAKE_MATCH_1 VERSION_GREATER_EQUAL 2.36)
    target_link_options(uro_library PRIVATE LINKER:-z,pack-relative-relocs)
endif()
add_dependencies(uro_library uro_runtime_archive)

file(GLOB api_test_sources CONFIGURE_DEPENDS tests/api/*_test.c)
find_library(CRITERION_LIBRARY criterion)
if(CRITERION_LIBRARY AND api_test_sources)
    add_executable(api_tests ${api_test_sources})
    target_link_libraries(api_tests PRIVATE uro_library ${CRITERION_LIBRARY} m)
    target_link_options(api_tests PRIVATE LINKER:--no-gc-sections)
endif()

foreach(name threads cycles)
    add_executable(api_${name} tests/api/${name}.c)
    target_link_libraries(api_${name} PRIVATE uro_library)
endforeach()
