// perf names the addresses of JIT code from /tmp/perf-PID.map, which has a line for each function:
// start, size and name. They come from the object's symbol table. ORC knows only the global
// symbols, but the others keep their distance from those.
#include "jit/debug.h"
#include "jit/script.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Every perf command sets the variable for its children, and `perf stat` needs no map.
static bool is_under_perf_record(void) {
    if (!secure_getenv("PERF_BUILDID_DIR"))
        return false;
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/cmdline", getppid());
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    char words[256];
    ssize_t length = read(file, words, sizeof words);
    close(file);
    return length > 0 && memmem(words, (size_t)length, "\0record", sizeof "\0record");
}

bool wants_perf_map(bool by_default) {
    const char *setting = secure_getenv("URO_PERF_MAP");
    if (setting && *setting)
        return strcmp(setting, "0") != 0;
    return by_default || is_under_perf_record();
}

// Anyone can make a file of this name, so one that exists is added to only if it is a private file
// of this user with no other name, as an earlier script of the process leaves it.
static int open_map(void) {
    char path[64];
    snprintf(path, sizeof path, "/tmp/perf-%d.map", getpid());
    int flags = O_WRONLY | O_APPEND | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    int file = open(path, flags | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (file >= 0 || errno != EEXIST)
        return file;
    file = open(path, flags);
    struct stat status;
    if (file < 0 ||
        (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid() &&
         status.st_nlink == 1 && !(status.st_mode & (S_IWGRP | S_IWOTH))))
        return file;
    close(file);
    return -1;
}

typedef struct {
    const Elf64_Sym *items;
    size_t count;
    const char *names;
} Symbols;

static Symbols symbols_of(Output object) {
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)object.bytes;
    const Elf64_Shdr *sections = (const Elf64_Shdr *)(object.bytes + header->e_shoff);
    for (int i = 0; i < header->e_shnum; i++)
        if (sections[i].sh_type == SHT_SYMTAB)
            return (Symbols){(const Elf64_Sym *)(object.bytes + sections[i].sh_offset),
                             sections[i].sh_size / sizeof(Elf64_Sym),
                             object.bytes + sections[sections[i].sh_link].sh_offset};
    return (Symbols){0};
}

static bool is_function(const Elf64_Sym *symbol) {
    return ELF64_ST_TYPE(symbol->st_info) == STT_FUNC && symbol->st_shndx != SHN_UNDEF;
}

// Where a section has been loaded, or 0 if no global function in it can tell.
static uint64_t find_section(uro_script *script, Symbols symbols, Elf64_Section section) {
    for (size_t i = 0; i < symbols.count; i++) {
        const Elf64_Sym *symbol = &symbols.items[i];
        if (!is_function(symbol) || symbol->st_shndx != section ||
            ELF64_ST_BIND(symbol->st_info) == STB_LOCAL)
            continue;
        LLVMOrcExecutorAddress address;
        LLVMErrorRef error =
            LLVMOrcLLJITLookup(script->code.jit, &address, symbols.names + symbol->st_name);
        if (!error)
            return address - symbol->st_value;
        LLVMConsumeError(error);
    }
    return 0;
}

void add_to_perf_map(uro_script *script, Output object) {
    int map = open_map();
    if (map < 0)
        return;
    Symbols symbols = symbols_of(object);
    Elf64_Section section = SHN_UNDEF;
    uint64_t start = 0;
    for (size_t i = 0; i < symbols.count; i++) {
        const Elf64_Sym *symbol = &symbols.items[i];
        if (!is_function(symbol))
            continue;
        if (symbol->st_shndx != section) {
            section = symbol->st_shndx;
            start = find_section(script, symbols, section);
        }
        if (start)
            dprintf(map, "%" PRIx64 " %" PRIx64 " %s\n", start + symbol->st_value, symbol->st_size,
                    symbols.names + symbol->st_name);
    }
    close(map);
}
