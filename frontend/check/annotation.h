// Types as a script writes and declares them.
#ifndef URO_FRONTEND_CHECK_ANNOTATION_H
#define URO_FRONTEND_CHECK_ANNOTATION_H

#include "frontend/check/checker.h"

// ---- annotation.c

const Type *resolve_type(Checker *checker, const Syntax *syntax);

// The types that `A | B` or `A?` joins, each once.
void add_members(Checker *checker, Type *variant, const Syntax *syntax);
void add_member(Checker *checker, Type *variant, const Type *member);
const Type *variant_of_members(Checker *checker, const Type *gathered);

// Reports and gives the invalid type if values of this one cannot be told apart.
const Type *require_equality(Checker *checker, const Type *type, Span span);

// ---- record.c

// The built-in records: `Error`, and that of `entries` for this map.
bool names_error(const Name *name);
const Type *error_type(Checker *checker);
const Type *entry_type(Checker *checker, const Type *map);

void add_fields(Checker *checker, Type *record, const Syntax *syntax);
Node *construct_record(Checker *checker, const Type *record, const Syntax *syntax);

// Returns NULL if the value is no record with this field.
Node *record_field(Checker *checker, Node *record, const Syntax *syntax);
Node *field_at(Checker *checker, Node *record, int field, Span span);

// ---- declared.c

void declare_types(Checker *checker, const Syntax *script);

// The type that the script or the language declares under this name, or NULL. A variant's members
// are there only if `is_whole` asks for them.
const Type *find_declared_type(Checker *checker, const Syntax *syntax, bool is_whole);

// An enumeration as the list of its members, a range type as its range; NULL for other types.
Node *values_of_type(Checker *checker, const Type *type, Span span);
Node *enum_member(Checker *checker, const Type *type, const Syntax *field);

#endif
