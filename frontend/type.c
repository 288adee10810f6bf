// The table of kinds, and the interning of types.
#include "frontend/type.h"

#include <string.h>
#include <strings.h>

// A name that grows past this is shortened, so that deep nesting costs no more than linear memory.
enum { LONGEST_NAME = 1000 };

enum {
    SCALAR = KIND_ORDERED | KIND_NAMED,
    CORE = SCALAR | KIND_PYRAMID,
    NUMERIC = SCALAR | KIND_NUMERIC | KIND_HAS_ZERO,
};

const Kind kinds[TYPE_KIND_COUNT] = {
    [TYPE_INVALID] = {"<invalid>", "", STORAGE_NONE, TYPE_INVALID, KIND_ORDERED | KIND_PYRAMID},
    [TYPE_VOID] = {"no value", "", STORAGE_NONE, TYPE_INVALID, 0},
    [TYPE_NOTHING] = {"?", "none", STORAGE_BYTE, TYPE_INVALID, KIND_ORDERED | KIND_PYRAMID},
    [TYPE_NONE] = {"none", "none", STORAGE_BYTE, TYPE_INVALID, 0},
    [TYPE_LOGIC] = {"Logic", "logic", STORAGE_BYTE, TYPE_NUMBER, CORE | KIND_NUMERIC},
    [TYPE_INTEGER] = {"Integer", "integer", STORAGE_WORD, TYPE_NUMBER, NUMERIC},
    [TYPE_NUMBER] = {"Number", "number", STORAGE_NUMBER, TYPE_TEXT, CORE | NUMERIC},
    [TYPE_BOUNDED] = {"range type", "number", STORAGE_NUMBER, TYPE_NUMBER,
                      (CORE | NUMERIC) & ~KIND_NAMED},
    [TYPE_RATIONAL] = {"Rational", "rational", STORAGE_PAIR, TYPE_TEXT, NUMERIC},
    [TYPE_COMPLEX] = {"Complex", "complex", STORAGE_DOUBLES, TYPE_TEXT, NUMERIC & ~KIND_ORDERED},
    [TYPE_BYTES] = {"Bytes", "bytes", STORAGE_TEXT, TYPE_TEXT, SCALAR | KIND_HAS_ZERO},
    [TYPE_SOURCE] = {"<source>", "source", STORAGE_TEXT, TYPE_INVALID, 0},
    [TYPE_REAL] = {"Real", "real", STORAGE_DOUBLE, TYPE_TEXT, NUMERIC},
    [TYPE_TIME] = {"Time", "time", STORAGE_WORD, TYPE_TEXT, CORE},
    [TYPE_DURATION] = {"Duration", "duration", STORAGE_WORD, TYPE_TEXT, SCALAR | KIND_HAS_ZERO},
    [TYPE_INSTANT] = {"Instant", "instant", STORAGE_PAIR, TYPE_TEXT, SCALAR},
    [TYPE_TEXT] = {"Text", "text", STORAGE_TEXT, TYPE_LIST, CORE | KIND_HAS_ZERO},
    [TYPE_COUNT] = {"Count", "count", STORAGE_WORD, TYPE_INVALID, 0},
    [TYPE_WHOLE] = {"Whole", "whole", STORAGE_WORD, TYPE_INVALID, 0},
    [TYPE_ANY] = {"T", "", STORAGE_NONE, TYPE_INVALID, 0},
    [TYPE_LIST] = {"List", "list", STORAGE_COUNTED, TYPE_INVALID, CORE},
    [TYPE_SET] = {"Set", "map", STORAGE_COUNTED, TYPE_LIST, KIND_NAMED},
    [TYPE_MAP] = {"Map", "map", STORAGE_COUNTED, TYPE_LIST, KIND_NAMED},
    [TYPE_RECORD] = {"record", "record", STORAGE_STRUCT, TYPE_TEXT, 0},
    [TYPE_ENUM] = {"enum", "enum", STORAGE_WORD, TYPE_TEXT, KIND_ORDERED},
    [TYPE_FUNCTION] = {"Function", "function", STORAGE_COUNTED, TYPE_INVALID, 0},
    [TYPE_VARIANT] = {"variant", "variant", STORAGE_TAGGED, TYPE_INVALID, 0},
};

static Type *add_type(Types *types, TypeKind kind, const char *name) {
    Type *type = NEW(types->arena, Type);
    *type = (Type){.kind = kind, .id = types->all.count, .name = name, .mentioned = 1ULL << kind};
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

static const char *function_name(Arena *arena, const Type *const *parts, int count) {
    const char *names = "";
    for (int i = 1; i < count && strlen(names) <= LONGEST_NAME; i++)
        names = arena_format(arena, "%s%s%s", names, i > 1 ? ", " : "", parts[i]->name);
    bool gives_value = parts[0]->kind != TYPE_VOID;
    const char *name = arena_format(arena, "Function(%s)%s%s", names, gives_value ? ": " : "",
                                    gives_value ? parts[0]->name : "");
    return strlen(name) > LONGEST_NAME ? "Function(...)" : name;
}

static const char *composite_name(Arena *arena, TypeKind kind, const Type *const *parts,
                                  int count) {
    ASSUME(count > 0);
    if (kind == TYPE_FUNCTION)
        return function_name(arena, parts, count);
    bool is_variant = kind == TYPE_VARIANT;
    if (is_variant && count == 2 && parts[1]->kind == TYPE_NONE)
        return arena_format(arena, "%s?", parts[0]->name);
    const char *names = parts[0]->name;
    for (int i = 1; i < count && strlen(names) <= LONGEST_NAME; i++)
        names = arena_format(arena, "%s%s%s", names, is_variant ? " | " : ", ", parts[i]->name);
    if (strlen(names) > LONGEST_NAME)
        names = "...";
    return is_variant ? names : arena_format(arena, "%s<%s>", kinds[kind].name, names);
}

const Type *composite_type(Types *types, TypeKind kind, const Type *const *parts, int count) {
    Type *newest = types->all.items[TYPE_INVALID];
    for (int i = 0; i < count; i++) {
        if (parts[i]->kind == TYPE_INVALID)
            return parts[i];
        if (parts[i]->id > newest->id)
            newest = types->all.items[parts[i]->id];
    }
    for (const Type *known = newest->first_holder; known; known = known->next_holder)
        if (known->kind == kind && has_parts(known, parts, count))
            return known;
    Type *type = add_type(types, kind, composite_name(types->arena, kind, parts, count));
    type->next_holder = newest->first_holder;
    newest->first_holder = type;
    for (int i = 0; i < count; i++) {
        APPEND(types->arena, type->parts, (TypePart){.type = parts[i]});
        type->mentioned |= parts[i]->mentioned;
        if (parts[i]->depth >= type->depth)
            type->depth = parts[i]->depth + 1;
    }
    return type;
}

const Type *list_type(Types *types, const Type *element) {
    return composite_type(types, TYPE_LIST, &element, 1);
}

const Type *map_type(Types *types, const Type *key, const Type *value) {
    return composite_type(types, TYPE_MAP, (const Type *[]){key, value}, 2);
}

Type *declared_type(Types *types, TypeKind kind, const char *name) {
    Type *type = add_type(types, kind, name);
    type->is_declared = true;
    type->mentioned |= (uint64_t)(kind == TYPE_BOUNDED) << TYPE_NUMBER;
    return type;
}

const Type *variant_type(Types *types, const Type *const *members, int count) {
    return count == 1 ? members[0] : composite_type(types, TYPE_VARIANT, members, count);
}

// The type's members but the one numbered `left_out`, and then `added` unless that is NULL.
static const Type *change_members(Types *types, const Type *type, int left_out, const Type *added) {
    ARRAY(const Type *) members = {0};
    if (type->kind != TYPE_VARIANT)
        APPEND(types->arena, members, type);
    for (int i = 0; type->kind == TYPE_VARIANT && i < type->parts.count; i++)
        if (i != left_out)
            APPEND(types->arena, members, part_type(type, i));
    if (added)
        APPEND(types->arena, members, added);
    return variant_type(types, members.items, members.count);
}

const Type *optional_type(Types *types, const Type *type) {
    if (type->kind == TYPE_NONE || member_of_kind(type, TYPE_NONE) >= 0)
        return type;
    return change_members(types, type, -1, simple_type(types, TYPE_NONE));
}

const Type *cell_type(Types *types, const Type *member) {
    if (member->cell || member->kind == TYPE_INVALID)
        return member->cell ? member->cell : member;
    const Type *optional = optional_type(types, member);
    Type *cell = add_type(types, TYPE_VARIANT, optional->name);
    cell->parts = optional->parts;
    cell->mentioned = optional->mentioned;
    cell->depth = optional->depth;
    cell->is_cell = true;
    return types->all.items[member->id]->cell = cell;
}

bool is_plain_optional(const Type *type) {
    return type->kind == TYPE_VARIANT && type->parts.count == 2 &&
           member_of_kind(type, TYPE_NONE) == 1;
}

const Type *variant_without(Types *types, const Type *variant, int member) {
    return change_members(types, variant, member, NULL);
}

int member_of(const Type *variant, const Type *type) {
    for (int i = 0; variant->kind == TYPE_VARIANT && i < variant->parts.count; i++)
        if (part_type(variant, i) == type)
            return i;
    return -1;
}

int member_of_kind(const Type *variant, TypeKind kind) {
    for (int i = 0; variant->kind == TYPE_VARIANT && i < variant->parts.count; i++)
        if (part_type(variant, i)->kind == kind)
            return i;
    return -1;
}

const Type *part_type(const Type *type, int part) {
    return type->kind == TYPE_INVALID ? type : type->parts.items[part].type;
}

const Type *element_type(const Type *collection) {
    return part_type(collection, 0);
}

bool is_collection(const Type *type) {
    return type->kind == TYPE_LIST || type->kind == TYPE_SET || type->kind == TYPE_MAP;
}

Storage type_storage(const Type *type) {
    return kinds[type->kind].storage;
}

bool type_has_flag(const Type *type, KindFlag flag) {
    return (kinds[type->kind].flags & flag) != 0;
}

enum { REMEMBERED_TYPES = 61 };

static bool is_counted(const Type *type) {
    return type_storage(type) == STORAGE_TEXT || type_storage(type) == STORAGE_COUNTED;
}

// `plain` has the ids of types that own none, or records that each hold two of the last would take
// twice as long at each level.
static bool has_counted_part(const Type *type, int *plain) {
    if (type->kind == TYPE_ENUM || plain[type->id % REMEMBERED_TYPES] == type->id)
        return false;
    FOR_EACH (part, type->parts)
        if (is_counted(part->type) ||
            (part->type->parts.count && has_counted_part(part->type, plain)))
            return true;
    plain[type->id % REMEMBERED_TYPES] = type->id;
    return false;
}

bool type_owns_memory(const Type *type) {
    return is_counted(type) ||
           (type->parts.count && has_counted_part(type, (int[REMEMBERED_TYPES]){0}));
}

static bool holds_function(const Type *type, bool *is_visited) {
    if (is_visited[type->id])
        return false;
    is_visited[type->id] = true;
    FOR_EACH (part, type->parts)
        if (holds_function(part->type, is_visited))
            return true;
    return type->kind == TYPE_FUNCTION;
}

bool has_equality(const Types *types, const Type *type) {
    return !type->parts.count ||
           !holds_function(type, NEW_ARRAY(types->arena, bool, types->all.count));
}

bool type_mentions(const Type *type, TypeKind kind) {
    return type->mentioned >> kind & 1;
}

bool is_composite(const Type *type) {
    return type->kind >= TYPE_LIST;
}

const Type *optional_member(const Type *type) {
    if (type->kind != TYPE_VARIANT || type->parts.count != 2)
        return type;
    int none = member_of_kind(type, TYPE_NONE);
    return none < 0 ? type : part_type(type, 1 - none);
}
