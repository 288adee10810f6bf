// Types are interned structures: one type has one address, so `==` compares them.
// All that the compiler must know of a kind of type is one row of `kinds`, in type.c.
#ifndef URO_FRONTEND_TYPE_H
#define URO_FRONTEND_TYPE_H

#include "frontend/unit.h"

typedef enum {
    TYPE_INVALID, // of an expression whose error has been reported; it fits everywhere
    TYPE_VOID,    // of a statement
    TYPE_NOTHING, // of the elements of `[]`
    TYPE_NONE,
    TYPE_LOGIC,
    TYPE_INTEGER,
    TYPE_NUMBER,
    TYPE_BOUNDED, // a Number that must be in a range
    TYPE_RATIONAL,
    TYPE_REAL,
    TYPE_COMPLEX,
    TYPE_TIME,
    TYPE_DURATION,
    TYPE_INSTANT,
    TYPE_TEXT,
    TYPE_BYTES,
    TYPE_SOURCE, // the last field of a row, which no script can name: its cells as they were read
    // These three stand only in the signatures of built-ins.
    TYPE_COUNT,
    TYPE_WHOLE,
    TYPE_ANY,
    // The rest have parts.
    TYPE_LIST,
    TYPE_SET,
    TYPE_MAP,
    TYPE_RECORD,
    TYPE_ENUM,     // its parts are its members
    TYPE_FUNCTION, // its parts are its result and then its parameters
    TYPE_VARIANT,  // one of its parts; an optional is a variant with none
    TYPE_KIND_COUNT,
} TypeKind;

// How a value is held. Code generation asks this, not the kind.
typedef enum {
    STORAGE_NONE,
    STORAGE_BYTE,
    STORAGE_WORD,
    STORAGE_DOUBLE,
    STORAGE_PAIR,    // two words
    STORAGE_DOUBLES, // two
    STORAGE_NUMBER,
    STORAGE_TEXT,
    STORAGE_COUNTED, // a pointer to a block that begins with its reference count
    STORAGE_STRUCT,
    STORAGE_TAGGED, // which part it holds, then that part
} Storage;

typedef enum {
    KIND_ORDERED = 1 << 0,
    KIND_PYRAMID = 1 << 1, // one of the five that may become a Text in order to be compared
    KIND_NAMED = 1 << 2,   // a script may write its name
    KIND_NUMERIC = 1 << 3,
    KIND_HAS_ZERO = 1 << 4, // zero bytes are a value that `+=` can start from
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
    const Name *name;      // NULL where the part has none
    int64_t value;         // of an enumeration's member
    struct Column *column; // for a field of a row
} TypePart;

typedef struct {
    Number from;
    Number to;
    Number step;
    bool is_endless;
} Bounds;

struct Type {
    TypeKind kind;
    int id; // counts up from 0, for tables indexed by type
    const char *name;
    ARRAY(TypePart) parts;
    uint64_t mentioned;   // a bit for its kind and those in it, short of what a declared type holds
    const Bounds *bounds; // of a TYPE_BOUNDED
    bool is_declared;     // by the script, so it is a type of its own whatever its parts
    int depth;            // of the types in it, short of what a declared type holds
    bool is_error;        // the built-in record `Error`
    bool is_cell;         // an optional that acts as SQL's null; see check/missing.h
    struct RowType *row;  // for a record whose fields are the columns of a table; see row_type.h
    bool may_borrow;      // its texts may be parts of a reader's buffer until it is stored
    const Type *cell;     // the cell that holds this type, once there is one
    // For interning: a list of the composite types whose newest part is this one.
    const Type *first_holder, *next_holder;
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
const Type *map_type(Types *types, const Type *key, const Type *value);

// A type that the script declares. Its parts are added later, as they may refer to it.
Type *declared_type(Types *types, TypeKind kind, const char *name);

// The one member if there is only one.
const Type *variant_type(Types *types, const Type *const *members, int count);
const Type *optional_type(Types *types, const Type *type);

const Type *cell_type(Types *types, const Type *member);

// Whether it is a `T?`, with `none` as its second member of two.
bool is_plain_optional(const Type *type);

// The variant less the member with this number.
const Type *variant_without(Types *types, const Type *variant, int member);

// The number of the variant's part that has this type or kind, or -1. Other types have none.
int member_of(const Type *variant, const Type *type);
int member_of_kind(const Type *variant, TypeKind kind);

// The type that an optional holds. Any other type is given back.
const Type *optional_member(const Type *type);

const Type *part_type(const Type *type, int part);
const Type *element_type(const Type *collection);
bool is_composite(const Type *type);
bool is_collection(const Type *type);

Storage type_storage(const Type *type);
bool type_has_flag(const Type *type, KindFlag flag);
bool type_owns_memory(const Type *type);

// Functions cannot be compared, and so neither can what holds one.
bool has_equality(const Types *types, const Type *type);

// Whether `type` is of this kind or has such a part, at any depth.
bool type_mentions(const Type *type, TypeKind kind);

#endif
