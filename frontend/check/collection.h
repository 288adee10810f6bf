// Lists, chains, ranges, maps and sets.
#ifndef URO_FRONTEND_CHECK_COLLECTION_H
#define URO_FRONTEND_CHECK_COLLECTION_H

#include "frontend/check/checker.h"

// ---- list.c

Node *check_list(Checker *checker, const Syntax *syntax);
Node *check_comma(Checker *checker, const Syntax *syntax);
Node *list_literal(Checker *checker, Nodes elements, const Type *element, Span span);
Node *index_list(Checker *checker, Node *list, const Syntax *syntax);
Node *count_of(Checker *checker, Node *list, Span span);

Node *concatenate(Checker *checker, Nodes lists, Span span);

// The same list, but no stream.
Node *built_whole(Checker *checker, Node *list);

// The operands of a comma list, each with its own type, or else the one expression.
Nodes check_items(Checker *checker, const Syntax *syntax);

// Joins items and lists into one list of `element`. Returns NULL if one does not cast to it.
Node *gather(Checker *checker, Nodes items, const Type *element, Span span);
Node *gather_texts(Checker *checker, Nodes items, Span span);

// Reports the first item that does not cast, as `require` does.
Node *require_gathered(Checker *checker, Nodes items, const Type *element, const char *role,
                       Span span);

// ---- chain.c

Node *new_step(Checker *checker, Step step, Node *list, Span focus);
Node *check_step(Checker *checker, const Syntax *syntax);

// In `for k, v in m order by v`, the steps go through the keys and see both names.
typedef struct {
    const Syntax *key, *value;
    Variable *map;
} EntryNames;

// `list` is what the syntax has for its first child. `names` may be NULL.
Node *apply_step(Checker *checker, Node *list, const Syntax *syntax, const EntryNames *names);
Node *counted_step(Checker *checker, Step kind, Node *list, Node *count, Span focus);

// Sorts by the keys that are the children of `syntax` from the second on.
Node *check_order(Checker *checker, Node *list, const Syntax *syntax, const EntryNames *names);

// ---- range.c

Node *check_range(Checker *checker, const Syntax *syntax);
Node *range_of_bounds(Checker *checker, const Bounds *bounds, Span span);

// Returns NULL if the list is no range that could tell at once.
Node *range_contains(Checker *checker, Node *list, Node *value, Span span);
void refuse_endless_lists(Checker *checker, const Node *node);

// ---- map.c

Node *check_map_literal(Checker *checker, const Syntax *syntax);

// What a message calls a key of this map or set.
const char *role_of_key(const Type *map);
Node *look_up(Checker *checker, Node *map, const Syntax *syntax);
Node *map_has(Checker *checker, Node *map, Node *key, Span span);
Node *map_get(Checker *checker, Node *map, Node *key, Span span);

// What a NODE_LOOKUP that creates its key would find, without creating it.
Node *value_or_zero(Checker *checker, const Node *lookup);

// Makes `node` read the entries of its first operand. The caller adds the element.
void bind_entry(Checker *checker, Node *node);

// The keys for part 0, and the values for part 1.
Node *map_parts(Checker *checker, Node *map, int part, Span span);
Node *map_entries(Checker *checker, Node *map, Span span);
Node *value_of_key(Checker *checker, Variable *map, Variable *key, Span span);

// ---- set.c

Node *set_of(Checker *checker, Node *list, Span span);
Node *intersect(Checker *checker, Node *one, Node *other, Span span);

// The set or map, taken over, with these keys added or removed.
Node *change_keys(Checker *checker, Node *set, Node *keys, bool adds, Span span);
Node *gather_keys(Checker *checker, const Type *set, Nodes items);

#endif
