# The runtime is written once and built into three forms:
#
#   uro_runtime               the library that the compiler and the unit tests link
#   ${runtime_archive}        the same with its own libraries inside, for `uro build`
#   ${embedded_runtime_source}  bitcode of runtime/hot/ and a table of addresses, for jit/
find_library(DECIMAL_ARCHIVE libbidgcc000.a REQUIRED)
find_library(UTF8PROC_ARCHIVE libutf8proc.a REQUIRED)
find_library(PCRE2_ARCHIVE libpcre2-8.a REQUIRED)
find_library(DIGEST_ARCHIVE libmd.a REQUIRED)
set(runtime_libraries ${DECIMAL_ARCHIVE} ${UTF8PROC_ARCHIVE} ${PCRE2_ARCHIVE} ${DIGEST_ARCHIVE}
                      ${ZLIB_ARCHIVE} ${ZSTD_ARCHIVE})

file(GLOB runtime_sources CONFIGURE_DEPENDS runtime/*.c runtime/*/*.c)
file(GLOB hot_sources CONFIGURE_DEPENDS runtime/hot/*.c)
list(REMOVE_ITEM runtime_sources ${hot_sources})
add_library(uro_runtime STATIC ${runtime_sources} ${hot_sources})
target_link_libraries(uro_runtime PUBLIC ${runtime_libraries} m)

# A fused multiply-add would round differently, and without errno a square root is one instruction.
set(real_options -ffp-contract=off -fno-math-errno)
target_compile_options(uro_runtime PRIVATE ${real_options})

set(runtime_archive ${PROJECT_BINARY_DIR}/liburort.a)
add_custom_command(OUTPUT ${runtime_archive}
    COMMAND ${CMAKE_COMMAND} -E rm -f ${runtime_archive}
    COMMAND ${LLVM_TOOLS}/llvm-ar qcsL ${runtime_archive}
            $<TARGET_FILE:uro_runtime> ${runtime_libraries}
    DEPENDS uro_runtime VERBATIM)
add_custom_target(uro_runtime_archive DEPENDS ${runtime_archive})

# Clang runs no passes here, so in a sanitized build the helpers see the same macros as the rest of
# the runtime but are not instrumented. Default visibility makes them reach the runtime's constants
# through a table, as they must: JIT code lies too far away for a 32-bit offset.
add_library(uro_hot OBJECT ${hot_sources})
set_target_properties(uro_hot PROPERTIES C_VISIBILITY_PRESET default EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(uro_hot PRIVATE ${real_options}
    -emit-llvm -O2 -g0 -fno-sanitize=undefined "SHELL:-Xclang -disable-llvm-passes")

# Vectorising and unrolling wait until a helper is inlined and the CPU is known.
set(hot_bitcode ${PROJECT_BINARY_DIR}/hot.bc)
add_custom_command(OUTPUT ${hot_bitcode}
    COMMAND ${LLVM_TOOLS}/llvm-link -S $<TARGET_OBJECTS:uro_hot> -o ${hot_bitcode}.ll
    COMMAND ${CMAKE_COMMAND} -DFILE=${hot_bitcode}.ll -P ${CMAKE_CURRENT_LIST_DIR}/trim_ir.cmake
    COMMAND ${LLVM_TOOLS}/opt -O2 --vectorize-loops=false --vectorize-slp=false
            --disable-loop-unrolling ${hot_bitcode}.ll -o ${hot_bitcode}
    DEPENDS uro_hot $<TARGET_OBJECTS:uro_hot> ${CMAKE_CURRENT_LIST_DIR}/trim_ir.cmake
    COMMAND_EXPAND_LISTS VERBATIM)

set(embedded_runtime_source ${PROJECT_BINARY_DIR}/embedded_runtime.c)
add_custom_command(OUTPUT ${embedded_runtime_source}
    COMMAND ${CMAKE_COMMAND} -DNM=${LLVM_TOOLS}/llvm-nm -DARCHIVE=$<TARGET_FILE:uro_runtime>
            -DBITCODE=${hot_bitcode} -DOUTPUT=${embedded_runtime_source}
            -P ${CMAKE_CURRENT_LIST_DIR}/embed_runtime.cmake
    DEPENDS uro_runtime ${hot_bitcode} ${CMAKE_CURRENT_LIST_DIR}/embed_runtime.cmake VERBATIM)
