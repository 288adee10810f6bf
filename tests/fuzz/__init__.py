"""libFuzzer targets for the compiler and for the runtime's readers. See scripts/fuzz."""
