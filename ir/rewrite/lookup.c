// A statement that changes `m[k]`, or a part of it, has found that entry in a map with no other
// owner. The statements after it go straight to the entry, for as long as they use `m` only through
// `m[k]` and change nothing in `k`: until then no key is added or removed, and no copy is made.
#include "ir/analysis/effects.h"
#include "ir/analysis/paths.h"
#include "ir/rewrite/rewriter.h"

// How many nodes after a statement are looked at, which keeps the whole linear.
enum { MAX_NODES = 400 };

typedef struct {
    Arena *arena;
    Path entry;
    Nodes lookups; // of that entry
    int nodes_left;
} Sharing;

static Node *step_at(Node *node, const Path *path, int depth) {
    for (int i = path->depth; i > depth; i--)
        node = operand(node, 0);
    return node;
}

// Whether the entry stays where it is while the node runs. Collects the node's lookups of it.
static bool leaves_entry(Sharing *sharing, Node *node) {
    Path path;
    if (--sharing->nodes_left < 0)
        return false;
    if (!read_path(node, &path)) {
        FOR_EACH (each, node->operands)
            if (!leaves_entry(sharing, *each))
                return false;
        return true;
    }
    if (path.is_place && positions_mention(&sharing->entry, path.root))
        return false;
    int known = begins_with(&path, &sharing->entry) ? sharing->entry.depth : 0;
    if (known)
        APPEND(sharing->arena, sharing->lookups, step_at(node, &path, known));
    else if (may_overlap(&path, &sharing->entry))
        return false;
    for (int i = known; i < path.depth; i++)
        if (position_in(path.steps[i]) &&
            !leaves_entry(sharing, operand(step_at(node, &path, i + 1), 1)))
            return false;
    return true;
}

// The innermost entry that the statement changes, or NULL.
static Node *changed_entry(const Analysis *analysis, const Node *statement, Path *entry) {
    if (statement->kind != NODE_ASSIGN && statement->kind != NODE_UPDATE)
        return NULL;
    Node *place = operand(statement, 0);
    Path whole;
    if (!read_path(place, &whole) || !is_steady(analysis, &whole) ||
        changes_variables(analysis, operand(statement, 1)))
        return NULL;
    *entry = whole;
    while (entry->depth && entry->steps[entry->depth - 1]->kind != NODE_LOOKUP)
        entry->depth--;
    for (int i = 0; i < entry->depth; i++)
        if (entry->steps[i]->finder || (position_in(entry->steps[i]) &&
                                        may_differ_from_itself(position_in(entry->steps[i])->type)))
            return NULL;
    if (!entry->depth || positions_mention(entry, entry->root))
        return NULL;
    return step_at(place, &whole, entry->depth);
}

// A loop ends the search, since its turns may go on in other code, which has other states.
static void share_from(Rewriter *rewriter, const Node *block, int first) {
    Sharing sharing = {.arena = rewriter->arena, .nodes_left = MAX_NODES};
    Node *finder = changed_entry(rewriter->analysis, operand(block, first), &sharing.entry);
    for (int i = first + 1; finder && i < block->operands.count; i++) {
        Node *statement = operand(block, i);
        sharing.lookups.count = 0;
        if (has_effect(rewriter->analysis, statement, EFFECT_LOOPS_HERE) ||
            !leaves_entry(&sharing, statement))
            return;
        FOR_EACH (lookup, sharing.lookups)
            if (apply(rewriter->log, OPTIMISATION_ONE_LOOKUP, *lookup,
                      "@ is known from an earlier statement"))
                (*lookup)->finder = finder->finder = finder;
    }
}

void share_lookups(Rewriter *rewriter, Node *tree) {
    for (int i = 0; i < tree->operands.count; i++) {
        if (tree->kind == NODE_BLOCK)
            share_from(rewriter, tree, i);
        share_lookups(rewriter, operand(tree, i));
    }
}
