// Finds the loaded ELF file that holds this code, and in it the note with its build ID.
#include "jit/build_id.h"

#include <link.h>
#include <string.h>

static bool holds_this_code(const struct dl_phdr_info *file) {
    for (int i = 0; i < file->dlpi_phnum; i++) {
        const Elf64_Phdr *segment = &file->dlpi_phdr[i];
        uintptr_t offset = (uintptr_t)find_build_id - (file->dlpi_addr + segment->p_vaddr);
        if (segment->p_type == PT_LOAD && offset < segment->p_memsz)
            return true;
    }
    return false;
}

static size_t round_up(size_t size, size_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

static Output search_notes(const char *notes, const Elf64_Phdr *segment) {
    size_t alignment = segment->p_align == 8 ? 8 : 4;
    Elf64_Nhdr note;
    for (size_t offset = 0; offset + sizeof note <= segment->p_memsz;) {
        memcpy(&note, notes + offset, sizeof note);
        size_t name = offset + sizeof note;
        size_t contents = round_up(name + note.n_namesz, alignment);
        if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == sizeof ELF_NOTE_GNU &&
            memcmp(notes + name, ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) == 0)
            return (Output){.bytes = notes + contents, .length = note.n_descsz};
        offset = round_up(contents + note.n_descsz, alignment);
    }
    return (Output){0};
}

static int search_file(struct dl_phdr_info *file, size_t size, void *data) {
    (void)size;
    Output *id = data;
    if (!holds_this_code(file))
        return 0;
    for (int i = 0; i < file->dlpi_phnum && !id->bytes; i++) {
        const Elf64_Phdr *segment = &file->dlpi_phdr[i];
        if (segment->p_type == PT_NOTE)
            *id = search_notes((const char *)(file->dlpi_addr + segment->p_vaddr), segment);
    }
    return 1;
}

Output find_build_id(void) {
    Output id = {0};
    dl_iterate_phdr(search_file, &id);
    return id;
}
