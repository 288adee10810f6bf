// Types are interned structures: one type has one address, so `==` compares them.
// All that the compiler must know of a kind of type is one row of `kinds`, in type.c.
#ifndef URO_FRONTEND_TYPE_H
#define URO_FRONTEND_TYPE_H

#include "frontend/unit.h"

typedef enum {
    TYPE_INVALID, // of an expression whose error has been reported; it fits everywhere
    TYPE_VOID,    // of a statement
    TYPE_NOTHING, // of the elements of `[]`
    TYPE_LOGIC,
    TYPE_INTEGER,
    TYPE_NUMBER,
    TYPE_TIME,
    TYPE_TEXT,
    // These two stand only in the signatures of built-ins.
    TYPE_COUNT,
    TYPE_ANY,
    // The rest have parts.
    TYPE_LIST,
    TYPE_SET,
    TYPE_KIND_COUNT,
} TypeKind;

// How a value is held. Code generation asks this, not the kind.
typedef enum {
    STORAGE_NONE,
    STORAGE_BYTE,
    STORAGE_WORD,
    STORAGE_NUMBER,
    STORAGE_TEXT,
    STORAGE_COUNTED, // a pointer to a block that begins with its reference count
} Storage;

typedef enum {
    KIND_ORDERED = 1 << 0,
    KIND_PYRAMID = 1 << 1, // one of the five that may become a Text in order to be compared
} KindFlag;

typedef struct {
    const char *name;
    const char *word; // in the runtime's symbols, such as urt_WORD_shape and urt_WORD_append
    Storage storage;
    TypeKind below; // the next step down the pyramid, or TYPE_INVALID
    unsigned flags;
} Kind;

extern const Kind kinds[TYPE_KIND_COUNT];

typedef struct Type Type;

typedef struct {
    const Type *type;
    const Name *name; // NULL where the part has none
} TypePart;

struct Type {
    TypeKind kind;
    int id; // counts up from 0, for tables indexed by type
    const char *name;
    ARRAY(TypePart) parts;
};

typedef struct {
    Arena *arena;
    ARRAY(Type *) all; // begins with one type for each kind, in their order
} Types;

void types_start(Types *types, Arena *arena);

// The type of a kind that has no parts.
const Type *simple_type(const Types *types, TypeKind kind);

// Finds such a kind by its name, in any case. Returns TYPE_INVALID if there is none.
TypeKind kind_named(const char *name, size_t length);

const Type *composite_type(Types *types, TypeKind kind, const Type *const *parts, int count);
const Type *list_type(Types *types, const Type *element);
const Type *element_type(const Type *collection);

Storage type_storage(const Type *type);
bool type_has_flag(const Type *type, KindFlag flag);
bool type_owns_memory(const Type *type);

// Whether `type` is of this kind or has such a part, at any depth.
bool type_mentions(const Type *type, TypeKind kind);

#endif
