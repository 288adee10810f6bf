// Values nested deeper than a stack, and the deep stack itself.
#include "runtime/collections/list.h"
#include "runtime/collections/nested.h"
#include "runtime/core/stack.h"
#include "tests/unit/support.h"

enum { DEPTH = 200000 };

typedef struct {
    int64_t value;
    List *children;
} Node;

static const Shape node_shape;
static const ShapePart child = {.shape = &node_shape};
static const Shape children_shape = {&urt_list_operations, sizeof(List *), "List", 1, &child};
static const ShapePart fields[] = {{&urt_integer_shape, "value", 0},
                                   {&children_shape, "children", 8}};
static const Shape node_shape = {&urt_record_operations, sizeof(Node), "Node", 2, fields};

static Node chain(Context *context, int64_t innermost, int64_t depth) {
    Node node = {innermost, urt_list_new(context, 0, &node_shape)};
    for (int64_t level = 0; level < depth; level++) {
        List *children = urt_list_new(context, 1, &node_shape);
        *(Node *)list_at(children, children->count++, &node_shape) = node;
        node = (Node){level, children};
    }
    return node;
}

TEST_IN_CONTEXT(nested, compares_hashes_and_frees_on_an_ordinary_stack) {
    Node one = chain(context, 7, DEPTH), same = chain(context, 7, DEPTH);
    Node other = chain(context, 8, DEPTH);
    cr_expect(urt_nested_equal(&one, &same, &node_shape));
    cr_expect_not(urt_nested_equal(&one, &other, &node_shape));
    cr_expect_eq(urt_nested_hash(&one, 1, &node_shape), urt_nested_hash(&same, 1, &node_shape));
    shape_release(context, &one, &node_shape);
    shape_release(context, &same, &node_shape);
    shape_release(context, &other, &node_shape);
}

static void write_a_chain(Context *context) {
    Node node = chain(context, 7, DEPTH);
    Text text = urt_record_operations.append(context, TEXT_LITERAL(""), &node, &node_shape);
    const char *innermost = "[Node(value = 0, children = [Node(value = 7, children = [])])]";
    cr_expect_geq(urt_text_search(text, 0, text_of(innermost)), 0);
    text_release(context, text);
    shape_release(context, &node, &node_shape);
}

TEST_IN_CONTEXT(stack, is_deep_enough_to_write_a_chain) {
    urt_on_deep_stack(context, write_a_chain);
    cr_expect_eq(context->stack_limit, 0);
}

static void write_with_little_room(Context *context) {
    context->stack_limit = (uintptr_t)__builtin_frame_address(0) - 100000;
    write_a_chain(context);
}

static void overflow(Context *context) {
    urt_on_deep_stack(context, write_with_little_room);
}

static void leave(Context *context) {
    urt_exit(context, 9);
}

static void leave_deep_stack(Context *context) {
    urt_on_deep_stack(context, leave);
    cr_expect_fail("went on after the exit");
}

Test(stack, passes_errors_and_exits_on) {
    expect_error(overflow, "nested too deeply");
    cr_expect_eq(run_in_context(leave_deep_stack).status, 9);
}
