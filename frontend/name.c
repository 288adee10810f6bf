// Interning: an open-addressed hash table from a spelling to its one Name.
#include "frontend/unit.h"
#include "runtime/core/ascii.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

// The slot that holds this spelling, or the empty one where it belongs.
static Name **find_slot(const Unit *unit, const char *bytes, size_t length) {
    size_t mask = (size_t)unit->name_table_size - 1;
    for (size_t slot = XXH3_64bits(bytes, length) & mask;; slot = (slot + 1) & mask) {
        const Name *name = unit->name_table[slot];
        if (!name || (strncmp(name->text, bytes, length) == 0 && name->text[length] == '\0'))
            return &unit->name_table[slot];
    }
}

static void grow_table(Unit *unit) {
    Name **old_table = unit->name_table;
    int old_size = unit->name_table_size;
    unit->name_table_size = old_size ? old_size * 2 : 256;
    unit->name_table = NEW_ARRAY(&unit->arena, Name *, unit->name_table_size);
    for (int slot = 0; slot < old_size; slot++) {
        Name *name = old_table[slot];
        if (name)
            *find_slot(unit, name->text, strlen(name->text)) = name;
    }
}

// Every word that ignores case is ASCII, so other letters stay as they are.
static const Name *fold(Unit *unit, const Name *name, size_t length) {
    if (!strpbrk(name->text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        return name;
    char *lower = arena_copy_text(&unit->arena, name->text, length);
    for (char *letter = lower; *letter; letter++)
        *letter = ascii_lower(*letter);
    return intern(unit, lower, length);
}

const Name *intern(Unit *unit, const char *bytes, size_t length) {
    if (unit->name_count * 2 >= unit->name_table_size)
        grow_table(unit);
    Name **slot = find_slot(unit, bytes, length);
    if (*slot)
        return *slot;
    Name *name = NEW(&unit->arena, Name);
    name->text = arena_copy_text(&unit->arena, bytes, length);
    name->id = unit->name_count++;
    *slot = name;
    name->folded = fold(unit, name, length);
    return name;
}
