// The table of kinds, and the interning of types.
#include "frontend/type.h"

#include <string.h>
#include <strings.h>

enum { CORE = KIND_ORDERED | KIND_PYRAMID };

const Kind kinds[TYPE_KIND_COUNT] = {
    [TYPE_INVALID] = {"<invalid>", "", STORAGE_NONE, TYPE_INVALID, CORE},
    [TYPE_VOID] = {"no value", "", STORAGE_NONE, TYPE_INVALID, 0},
    [TYPE_NOTHING] = {"?", "logic", STORAGE_BYTE, TYPE_INVALID, CORE},
    [TYPE_LOGIC] = {"Logic", "logic", STORAGE_BYTE, TYPE_NUMBER, CORE},
    [TYPE_INTEGER] = {"Integer", "integer", STORAGE_WORD, TYPE_NUMBER, KIND_ORDERED},
    [TYPE_NUMBER] = {"Number", "number", STORAGE_NUMBER, TYPE_TEXT, CORE},
    [TYPE_TIME] = {"Time", "time", STORAGE_WORD, TYPE_TEXT, CORE},
    [TYPE_TEXT] = {"Text", "text", STORAGE_TEXT, TYPE_LIST, CORE},
    [TYPE_COUNT] = {"Count", "count", STORAGE_WORD, TYPE_INVALID, 0},
    [TYPE_ANY] = {"T", "", STORAGE_NONE, TYPE_INVALID, 0},
    [TYPE_LIST] = {"List", "list", STORAGE_COUNTED, TYPE_INVALID, CORE},
    [TYPE_SET] = {"Set", "map", STORAGE_COUNTED, TYPE_INVALID, 0},
};

static Type *add_type(Types *types, TypeKind kind, const char *name) {
    Type *type = NEW(types->arena, Type);
    *type = (Type){.kind = kind, .id = types->all.count, .name = name};
    APPEND(types->arena, types->all, type);
    return type;
}

void types_start(Types *types, Arena *arena) {
    *types = (Types){.arena = arena};
    for (TypeKind kind = 0; kind < TYPE_KIND_COUNT; kind++)
        add_type(types, kind, kinds[kind].name);
}

const Type *simple_type(const Types *types, TypeKind kind) {
    return types->all.items[kind];
}

TypeKind kind_named(const char *name, size_t length) {
    for (TypeKind kind = TYPE_LOGIC; kind < TYPE_KIND_COUNT; kind++)
        if (strlen(kinds[kind].name) == length && strncasecmp(kinds[kind].name, name, length) == 0)
            return kind;
    return TYPE_INVALID;
}

static bool has_parts(const Type *type, const Type *const *parts, int count) {
    if (type->parts.count != count)
        return false;
    for (int i = 0; i < count; i++)
        if (type->parts.items[i].type != parts[i])
            return false;
    return true;
}

static const char *composite_name(Arena *arena, TypeKind kind, const Type *const *parts,
                                  int count) {
    const char *names = parts[0]->name;
    for (int i = 1; i < count; i++)
        names = arena_format(arena, "%s, %s", names, parts[i]->name);
    return arena_format(arena, "%s<%s>", kinds[kind].name, names);
}

const Type *composite_type(Types *types, TypeKind kind, const Type *const *parts, int count) {
    for (int i = 0; i < count; i++)
        if (parts[i]->kind == TYPE_INVALID)
            return parts[i];
    FOR_EACH (known, types->all)
        if ((*known)->kind == kind && has_parts(*known, parts, count))
            return *known;
    Type *type = add_type(types, kind, composite_name(types->arena, kind, parts, count));
    for (int i = 0; i < count; i++)
        APPEND(types->arena, type->parts, (TypePart){.type = parts[i]});
    return type;
}

const Type *list_type(Types *types, const Type *element) {
    return composite_type(types, TYPE_LIST, &element, 1);
}

const Type *element_type(const Type *collection) {
    return collection->kind == TYPE_INVALID ? collection : collection->parts.items[0].type;
}

Storage type_storage(const Type *type) {
    return kinds[type->kind].storage;
}

bool type_has_flag(const Type *type, KindFlag flag) {
    return (kinds[type->kind].flags & flag) != 0;
}

bool type_owns_memory(const Type *type) {
    Storage storage = type_storage(type);
    return storage == STORAGE_TEXT || storage == STORAGE_COUNTED;
}

bool type_mentions(const Type *type, TypeKind kind) {
    FOR_EACH (part, type->parts)
        if (type_mentions(part->type, kind))
            return true;
    return type->kind == kind;
}
