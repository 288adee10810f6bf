# Has the linker make one of all functions that have the same code, which takes 3 MB off LLVM.
#
# LLVM's archives lack the tables that `--icf=safe` needs, and Uro does tell its own functions apart
# by their addresses. So those are first joined into one section, which the linker cannot split.
find_program(LLD ld.lld-${URO_LLVM_VERSION} REQUIRED)
set(joined ${PROJECT_BINARY_DIR}/joined.o)
file(CONFIGURE OUTPUT joined.ld CONTENT "SECTIONS { .text : { *(.text .text.*) } }\n")
add_custom_command(OUTPUT ${joined}
    COMMAND ${LLD} --relocatable --script joined.ld -o ${joined} --whole-archive
            $<TARGET_FILE:uro_compiler> $<TARGET_FILE:uro_frontend> $<TARGET_FILE:uro_runtime>
    DEPENDS uro_compiler uro_frontend uro_runtime VERBATIM)
add_custom_target(uro_joined DEPENDS ${joined})
target_compile_options(uro PRIVATE -fno-function-sections)

foreach(target uro uro_library)
    target_sources(${target} PRIVATE ${joined})
    add_dependencies(${target} uro_joined)
    # gdb stops at this empty function to hear of new code.
    target_link_options(${target} PRIVATE
        LINKER:--icf=all LINKER:--keep-unique=__jit_debug_register_code LINKER:-O2)
endforeach()
