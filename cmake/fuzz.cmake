# The libFuzzer targets of tests/fuzz/. They link the objects of the sanitized build, which are
# compiled with libFuzzer's coverage counters for their sake.
target_compile_options(uro_hot PRIVATE -fno-sanitize=fuzzer-no-link -Wno-unused-command-line-argument)

foreach(name compiler csv json like lines numbers times)
    add_executable(fuzz_${name} tests/fuzz/${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE uro_runtime)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer -no-pie)
    # Other builds keep the targets only so that clang-tidy finds their flags.
    if(NOT URO_SANITIZE)
        set_target_properties(fuzz_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
endforeach()
target_sources(fuzz_compiler PRIVATE tests/fuzz/mutate_script.c)
target_sources(fuzz_csv PRIVATE tests/fuzz/table.c)
target_sources(fuzz_json PRIVATE tests/fuzz/table.c)
target_link_libraries(fuzz_compiler PRIVATE uro_compiler uro_llvm)
target_link_options(fuzz_compiler PRIVATE LINKER:--wrap=run_deep_task,--wrap=urt_foreign_find)
target_link_options(fuzz_lines PRIVATE LINKER:--wrap=read)
