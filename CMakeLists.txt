# Builds the `uro` command, liburo, the runtime archive that built programs link, and the tests.
#
#   cmake -S . -B build -G Ninja [-DURO_SANITIZE=ON] && ninja -C build
cmake_minimum_required(VERSION 3.25)

# The runtime's hot helpers become bitcode, so the C compiler must match the LLVM that is linked.
set(URO_LLVM_VERSION 19)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug")
set(CMAKE_C_FLAGS_RELEASE -O2 CACHE STRING "Flags of a release build")

project(Uro VERSION 0.1.0 LANGUAGES NONE)
include(cmake/requirements.cmake)

option(URO_SANITIZE "Build with AddressSanitizer, LeakSanitizer and UBSan" OFF)
option(URO_SANITIZE_THREADS "Build with ThreadSanitizer, for the targets api_threads and uro" OFF)

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Werror -fPIC -ffunction-sections -fdata-sections)
add_link_options(-fuse-ld=lld-${URO_LLVM_VERSION} LINKER:--gc-sections LINKER:--as-needed)
if(URO_SANITIZE)
    add_compile_definitions(URO_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                        -fno-omit-frame-pointer -gline-tables-only -O1)
    add_link_options(-fsanitize=address,undefined)
    # This check reads a tag in front of each function that is called, and JIT code has none.
    add_compile_options(-fno-sanitize=function)
    # Counters for cmake/fuzz.cmake. Tracing comparisons would slow all tests, and the depth of the
    # stack differs from run to run.
    add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth)
elseif(URO_SANITIZE_THREADS)
    add_compile_options(-fsanitize=thread -gline-tables-only -O0)
    add_link_options(-fsanitize=thread)
elseif(CMAKE_BUILD_TYPE STREQUAL Release)
    set(folds_code ON)
endif()

include(cmake/llvm.cmake)
include(cmake/runtime.cmake)

file(GLOB frontend_sources CONFIGURE_DEPENDS frontend/*.c frontend/*/*.c)
add_library(uro_frontend STATIC ${frontend_sources})
target_link_libraries(uro_frontend PUBLIC uro_runtime)

find_library(FFI_ARCHIVE NAMES libffi_pic.a libffi.a REQUIRED)
file(GLOB compiler_sources CONFIGURE_DEPENDS ir/*.c ir/*/*.c jit/*.c jit/*/*.c)
add_library(uro_compiler STATIC ${compiler_sources} ${embedded_runtime_source})
target_link_libraries(uro_compiler PUBLIC uro_frontend PRIVATE uro_llvm ${FFI_ARCHIVE})
set_source_files_properties(jit/api/api.c PROPERTIES
    COMPILE_DEFINITIONS URO_VERSION_TEXT="${PROJECT_VERSION}")
# `uro_evaluate` is a row of jumps, and Skylake is slow at one that crosses a 32-byte boundary.
set_source_files_properties(jit/api/call.c PROPERTIES COMPILE_OPTIONS -mbranches-within-32B-boundaries)
set_source_files_properties(jit/link/link.c PROPERTIES
    COMPILE_DEFINITIONS URO_SANITIZING_LINKER="${CMAKE_C_COMPILER}")

# At a fixed address, the many pointers in LLVM's tables need no relocation when `uro` starts. The
# build ID keeps the cached code of one build from another.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c cli/*/*.c)
add_executable(uro ${cli_sources})
# libedit and what it needs are linked statically, so that only the prompt pays for them.
foreach(library edit tinfo bsd md)
    find_library(${library}_ARCHIVE lib${library}.a REQUIRED)
    list(APPEND editor_archives ${${library}_ARCHIVE})
endforeach()
target_link_libraries(uro PRIVATE uro_compiler ${editor_archives})
target_link_options(uro PRIVATE -no-pie -static-libgcc LINKER:--build-id=sha1)
# gdb finds JIT code through these two, which so survive stripping.
target_link_options(uro PRIVATE LINKER:--export-dynamic-symbol=__jit_debug_register_code
                                LINKER:--export-dynamic-symbol=__jit_debug_descriptor)
add_dependencies(uro uro_runtime_archive)

include(cmake/library.cmake)
if(folds_code)
    include(cmake/fold.cmake)
endif()

file(GLOB unit_test_sources CONFIGURE_DEPENDS tests/unit/*.c)
find_library(CRITERION_LIBRARY criterion)
if(CRITERION_LIBRARY AND unit_test_sources)
    add_executable(unit_tests ${unit_test_sources})
    target_link_libraries(unit_tests PRIVATE uro_compiler uro_llvm ${CRITERION_LIBRARY})
    # Criterion finds the tests by their section, and nothing else refers to them.
    target_link_options(unit_tests PRIVATE LINKER:--no-gc-sections)
endif()

include(cmake/fuzz.cmake)
include(cmake/notices.cmake)
if(SKBUILD)
    include(cmake/wheel.cmake)
else()
    include(cmake/install.cmake)
    include(cmake/package.cmake)
endif()
