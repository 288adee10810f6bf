# Finds LLVM's tools and defines `uro_llvm`: only the components in use, linked statically, because
# loading the shared library would take longer than compiling and running a short script.
find_program(LLVM_CONFIG llvm-config-${URO_LLVM_VERSION} REQUIRED)

function(ask_llvm_config result)
    execute_process(COMMAND ${LLVM_CONFIG} ${ARGN} OUTPUT_VARIABLE answer COMMAND_ERROR_IS_FATAL ANY)
    separate_arguments(answer UNIX_COMMAND "${answer}")
    set(${result} ${answer} PARENT_SCOPE)
endfunction()

ask_llvm_config(LLVM_TOOLS --bindir)
ask_llvm_config(llvm_headers --includedir)
ask_llvm_config(llvm_archives --link-static --libfiles orcjit x86codegen passes bitreader linker)

find_library(ZLIB_ARCHIVE libz.a REQUIRED)
find_library(ZSTD_ARCHIVE libzstd.a REQUIRED)

add_library(uro_llvm INTERFACE)
target_include_directories(uro_llvm SYSTEM INTERFACE ${llvm_headers})
target_link_libraries(uro_llvm INTERFACE
    ${llvm_archives} ${ZLIB_ARCHIVE} ${ZSTD_ARCHIVE} -l:libstdc++.a m)

# LLVM's C API cannot say whether it knows a CPU, and aborts on some that it does not. Clang lists
# the 64-bit ones when it is given a wrong name.
execute_process(COMMAND ${CMAKE_C_COMPILER} -march=none -fsyntax-only -x c /dev/null
                ERROR_VARIABLE complaint)
if(NOT complaint MATCHES "valid target CPU values are: ([^\n]+)")
    message(FATAL_ERROR "${CMAKE_C_COMPILER} did not list its CPUs: ${complaint}")
endif()
set_source_files_properties(jit/target.c PROPERTIES
    COMPILE_DEFINITIONS "URO_CPU_NAMES=\"${CMAKE_MATCH_1}\"")
