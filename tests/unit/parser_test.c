// The parser's trees, written as `(kind children...)` with `_` for a part left out, and its errors.
#include "frontend/syntax.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Unit unit;

static void free_unit(void) {
    arena_free(&unit.arena);
    unit = (Unit){0};
}

TestSuite(parser, .fini = free_unit);

static const Syntax *parse(const char *source) {
    free_unit();
    cr_assert(unit_read_source(&unit, "test", source, strlen(source)));
    return parse_script(&unit);
}

static const char *label(const Syntax *node) {
    static const char *const operators[] = {"set", "+",  "-",   "*",      "/",    "%",
                                            "and", "or", "xor", "=",      "!=",   "<",
                                            "<=",  ">",  ">=",  "before", "after"};
    static const char *const steps[] = {"where", "first",   "last",  "skip", "each",
                                        "with",  "without", "order", "map",  "unique"};
    static const char *const units[] = {"ms", "s", "min", "h", "d", "w", "mo", "y", "dec", "c"};
    static const char *const kinds[] = {[SYNTAX_INVALID] = "invalid",
                                        [SYNTAX_INDEX] = "at",
                                        [SYNTAX_NEGATE] = "neg",
                                        [SYNTAX_NOT] = "not",
                                        [SYNTAX_SUM] = "sum",
                                        [SYNTAX_BETWEEN] = "between",
                                        [SYNTAX_IN] = "in",
                                        [SYNTAX_LIKE] = "like",
                                        [SYNTAX_SKIPPING] = "skipping",
                                        [SYNTAX_CHOICE] = "?",
                                        [SYNTAX_COMMA] = ",",
                                        [SYNTAX_LIST] = "list",
                                        [SYNTAX_EMPTY_LIST] = "empty",
                                        [SYNTAX_COUNT] = "#",
                                        [SYNTAX_CLOCK] = ":",
                                        [SYNTAX_PERIOD] = "period",
                                        [SYNTAX_BLOCK] = "do",
                                        [SYNTAX_PRINT] = "print",
                                        [SYNTAX_SWAP] = "swap",
                                        [SYNTAX_ADD] = "add",
                                        [SYNTAX_REMOVE] = "remove",
                                        [SYNTAX_REVERSE] = "reverse",
                                        [SYNTAX_ORDER] = "sort",
                                        [SYNTAX_IF] = "if",
                                        [SYNTAX_WHILE] = "while",
                                        [SYNTAX_REPEAT] = "repeat",
                                        [SYNTAX_BREAK] = "break",
                                        [SYNTAX_CONTINUE] = "continue",
                                        [SYNTAX_SLEEP] = "sleep",
                                        [SYNTAX_EXIT] = "exit",
                                        [SYNTAX_RANGE] = "..",
                                        [SYNTAX_OTHERWISE] = "otherwise",
                                        [SYNTAX_MAP] = "=>",
                                        [SYNTAX_OPTIONAL] = "optional",
                                        [SYNTAX_PARAMETERS] = "takes",
                                        [SYNTAX_FOR] = "for",
                                        [SYNTAX_RETURN] = "return",
                                        [SYNTAX_EXPECT] = "expect",
                                        [SYNTAX_APPLY] = "apply",
                                        [SYNTAX_LAMBDA] = "lambda",
                                        [SYNTAX_IS_TYPE] = "is",
                                        [SYNTAX_UNION] = "|",
                                        [SYNTAX_FUNCTION_TYPE] = "Function",
                                        [SYNTAX_GIVING] = "giving",
                                        [SYNTAX_ITEMS] = "items",
                                        [SYNTAX_ROWS_AS] = "as",
                                        [SYNTAX_STYLED] = "styled",
                                        [SYNTAX_FAIL] = "fail",
                                        [SYNTAX_TEMPLATE] = "template",
                                        [SYNTAX_HOLE] = "hole",
                                        [SYNTAX_PUT] = "put",
                                        [SYNTAX_WARN] = "warn"};
    switch (node->kind) {
    case SYNTAX_STEP:
        return steps[node->step];
    case SYNTAX_AMOUNT:
        return units[node->unit];
    case SYNTAX_DATE:
        return arena_format(&unit.arena, "month%d", node->month);
    case SYNTAX_KEY:
        return node->descending ? "desc" : "asc";
    case SYNTAX_AT_CLOCK:
        return node->may_be_list ? "@?" : "@";
    case SYNTAX_DECLARE:
        return arena_format(&unit.arena, "%s %s", node->is_constant ? "const" : "new",
                            node->name->text);
    case SYNTAX_PARAMETER:
        return arena_format(&unit.arena, "%s%s:", node->is_ref ? "ref " : "", node->name->text);
    case SYNTAX_NAMED:
        return arena_format(&unit.arena, "%s=", node->name->text);
    case SYNTAX_FUNCTION:
    case SYNTAX_RECORD:
    case SYNTAX_ENUM:
    case SYNTAX_ALIAS:
        return arena_format(&unit.arena, "define %s", node->name->text);
    case SYNTAX_TYPE:
    case SYNTAX_CALL:
        return node->name->text;
    case SYNTAX_FIELD:
    case SYNTAX_METHOD:
        return arena_format(&unit.arena, ".%s", node->name->text);
    default:
        return kinds[node->kind] ? kinds[node->kind] : operators[node->operation];
    }
}

static void show(FILE *out, const Syntax *node) {
    if (!node) {
        fputs("_", out);
    } else if (node->kind == SYNTAX_BARE) {
        show(out, node->children.items[0]);
    } else if (node->kind >= SYNTAX_LOGIC && node->kind <= SYNTAX_NAME) {
        fwrite(unit.source + node->focus.start, 1, node->focus.end - node->focus.start, out);
    } else {
        fprintf(out, "(%s", label(node));
        FOR_EACH (child, node->children) {
            fputs(" ", out);
            show(out, *child);
        }
        fputs(")", out);
    }
}

// `tree` is the script's last statements.
static void expect_ending(const char *source, const char *tree, int errors) {
    const Syntax *script = parse(source);
    char *shown;
    size_t length;
    FILE *out = open_memstream(&shown, &length);
    FOR_EACH (statement, script->children) {
        fputs(" ", out);
        show(out, *statement);
    }
    fclose(out);
    size_t wanted = strlen(tree);
    cr_expect(length > wanted && strcmp(shown + length - wanted, tree) == 0, "%s gave%s", source,
              shown);
    cr_expect_eq(unit.error_count, errors, "%s: %d errors", source, unit.error_count);
    free(shown);
}

static void expect_tree(const char *source, const char *tree) {
    expect_ending(source, tree, 0);
}

// `words` are part of the one error's message or hint.
static void expect_error(const char *source, const char *words) {
    parse(source);
    cr_assert_eq(unit.error_count, 1, "%.60s: %d errors", source, unit.error_count);
    const Diagnostic *error = &unit.diagnostics.items[0];
    cr_expect(strstr(error->message, words) || (error->hint && strstr(error->hint, words)),
              "%.60s: %s", source, error->message);
}

Test(parser, operators) {
    expect_tree("1 + 2 * -3 - (4 + 5)", "(sum (+ 1) (+ (* 2 (neg 3))) (- (sum (+ 4) (+ 5))))");
    expect_tree("not a == b and c or d xor e", "(xor (or (and (not (= a b)) c) d) e)");
    expect_tree("a ? b ? 1 : 2 : c ? 3 : 4", "(? a (? b 1 2) (? c 3 4))");
    expect_tree("x is not between 1 and 5 and y", "(and (not (between x 1 5)) y)");
    expect_tree("x not in 1, 2 or y", "(or (not (in x (, 1 2))) y)");
    expect_tree("f(x in a, b)", "(f (in x a) b)");
    expect_tree("x is like p escape e", "(like x p e)");
    expect_tree("a is not b, a is not before b", "(, (!= a b) (not (before a b)))");
    expect_tree("l[0].if.f(1), [1, [], ], empty list",
                "(, (.f (.if (at l 0)) 1) (list 1 (list)) (empty))");
}

Test(parser, tables) {
    expect_tree("l giving a, b = c * 2 first", "(first (giving l _ (items a (b= (* c 2)))) _)");
    expect_tree("l group by a, b = c = d", "(giving l (items a (b= (= c d))) _)");
    expect_tree("l where x group by a giving n = f(b)",
                "(giving (where l x) (items a) (items (n= (f b))))");
    expect_tree("f(l giving a, b)", "(f (giving l _ (items a)) b)");
    expect_tree("rows(p, skip = 1) as R where x", "(where (as (rows p (skip= 1)) (R)) x)");
    expect_tree("print rows as json", "(print (styled rows))");
    expect_tree("group = l; order group by x", "(sort group (asc x))");
    expect_error("print l as xml", "`csv`, `tsv`, `json` or `table`");
    expect_error("l group by a having b", "with a `where`");
    expect_error("l order by a limit 3", "`first 10`");
    expect_error("l giving count(*)", "a bare `count`");
}

Test(parser, list_operations) {
    expect_tree("a, b -> f first, c", "(, (first (map (, a b) f) _) c)");
    expect_tree("l first where x skip 1 + 2", "(skip (where (first l _) x) (sum (+ 1) (+ 2)))");
    expect_tree("l with a, b order by x desc, y", "(order (with l (, a b)) (desc x) (asc y))");
    expect_tree("l -> unique (x)", "(unique l x)");
    expect_tree("unique = 1; l -> unique", "(map l unique)");
    expect_tree("count l + 1", "(sum (+ (# l)) (+ 1))");
    expect_tree("count l where count m > 1 first", "(# (first (where l (> (# m) 1)) _))");
    expect_tree("count(l), count (l) last", "(, (count l) (# (last l _)))");
    expect_tree("{ count = 1 } count [1]", "(# (list 1))");
    expect_tree("count = 1; count [1]", "(at count 1)");
}

Test(parser, time_forms) {
    expect_tree("3 june 2000.weekday", "(.weekday (month6 3 2000))");
    expect_tree("d JUNE (y), h:t.minute:5, 7", "(, (@? (month6 d y) (: h (.minute t) 5)) 7)");
    expect_tree("a, 12:30, 13:30", "(@? a (@ (: 12 30 _) (: 13 30 _)))");
    expect_tree("t, (12:30)", "(, t (: 12 30 _))");
    expect_tree("f(t, 1:2, 3 may, 1:2)", "(f t (: 1 2 _) (@? (month5 3 _) (: 1 2 _)))");
    expect_tree("1 day after t, 12:00", "(after (period (d 1)) (@ t (: 12 00 _)))");
    expect_tree("-2 weeks n days before -d after t",
                "(before (period (w (neg 2)) (d n)) (after (neg d) t))");
    expect_tree("-2 centuries", "(neg (period (c 2)))");
    expect_tree("after = 1; +1 day after day", "(after (period (d 1)) day)");
    expect_tree("add 3 june to l", "(add (month6 3 _) l)");
}

Test(parser, statements) {
    expect_tree("if a { } else if b { 1 }\nelse { 2 } 3", "(if a (do) b (do 1) (do 2)) 3");
    expect_tree("while a { i++ } l[0].x *= 2", "(while a (do (+ i ++))) (* (.x (at l 0)) 2)");
    expect_tree("x = 1 or y => break", "(repeat (or (= x 1) y) (do (break)))");
    expect_tree("x = 1\n{ }", "(set x 1) (do)");
    expect_tree("x = 0; x = 1\n{ }", "(repeat (= x 1) (do))");
    expect_tree("add to l; remove 1, 2 from l", "(add _ l) (remove (, 1 2) l)");
    expect_tree("to = 1; add to to l; add l first to to", "(add to l) (add (first l _) to)");
    expect_tree("swap a with b; reverse l; sleep 1", "(swap a b) (reverse l) (sleep 1)");
    expect_tree("exit; exit 2; uroboros stop", "(exit _) (exit 2) (exit _)");
    expect_tree("add = 1; add[0] = 2; add { }", "(set (at add 0) 2) (repeat add (do))");
}

Test(parser, declarations) {
    expect_tree("m: Map<Text, List<Real?>>= []",
                "(new m (Map (Text) (List (optional (Real)))) (list))");
    expect_tree("const a = 1f; const b: Foo? = none",
                "(const a _ 1f) (const b (optional (Foo)) none)");
    expect_tree("h = 1; m = 2; h:m; h:m = t; h:number(m)",
                "(: h m _) (= (: h m _) t) (: h (number m) _)");
    expect_tree("text = 1; x: text = 2; y: Foo = 3", "(new x (text) 2) (new y (Foo) 3)");
    expect_tree("l\nfirst: Integer = 1\nafter: Text = 2\nadd: Text = 3",
                "l (new first (Integer) 1) (new after (Text) 2) (new add (Text) 3)");
    expect_tree("const = 1; record = 2; const; record first { }",
                "const (repeat (first record _) (do))");
    expect_tree("P(x = 1, 2), f(x = 1); record P {\nx: Real\ny: Real, }",
                "(, (P (x= 1) 2) (f (= x 1))) (define P (x: (Real)) (y: (Real)))");
}

Test(parser, functions) {
    expect_tree("function f(ref a: Text, ref: Real): Real? { return\n1; return 2 }",
                "(define f (takes (ref a: (Text)) (ref: (Real))) (optional (Real)) (do (return _) "
                "1 (return 2)))");
    expect_tree("count = 1; function f() { count [1] } count [1]",
                "(do (# (list 1)))) (at count 1)");
    expect_tree("function f() { 1..last } const last = 1", "(do (.. 1 last _))) (const last _ 1)");
    expect_tree("function add() { } add(1, 2); add (1) to l", "(add 1 2) (add 1 l)");
    expect_tree("function last() { } l\nlast(l); l last (1); 1..last(l)",
                "l (last l) (last l 1) (.. 1 (last l) _)");
    expect_tree("expect (a) = 1; fail = 1; fail 2; fail",
                "(expect (= a 1)) (set fail 1) (fail 2) fail");
}

Test(parser, ranges_and_maps) {
    expect_tree("a otherwise b otherwise 1..n * 2 step -1 = c",
                "(= (otherwise (otherwise a b) (.. 1 (* n 2) (neg 1))) c)");
    expect_tree("1.. where x; 1.. step 2; [1..]; 1..-5; 1..\n2",
                "(where (.. 1 _ _) x) (.. 1 _ 2) (list (.. 1 _ _)) (.. 1 (neg 5) _) (.. 1 _ _) 2");
    expect_tree("last = 1; step = 1; 1..last step step; 1.. last 2; 1..step; 1.. step -1",
                "(.. 1 last step) (last (.. 1 _ _) 2) (.. 1 step _) (.. 1 _ (neg 1))");
    expect_tree("t otherwise 3 june otherwise u", "(otherwise (otherwise t (month6 3 _)) u)");
    expect_tree("[a => 1, b => [2],]", "(=> a 1 b (list 2))");
    expect_tree("for k, last in a, b => 1..last", "(for k last (, a b) (do (.. 1 last _)))");
    expect_tree("for i in 1.. { l[i].x[j] += 1 }",
                "(for i _ (.. 1 _ _) (do (+ (at (.x (at l i)) j) 1)))");
}

Test(parser, line_ends) {
    expect_tree("a\n+ b\n.c\nwhere d", "(where (sum (+ a) (+ (.c b))) d)");
    expect_tree("a\n(b)\n[c]\nnot d", "a b (list c) (not d)");
    expect_tree("a\nfirst = 1\norder l by x", "a (set first 1) (sort l (asc x))");
    expect_tree("l first\n2\nmay\nprint\n1", "(first l _) 2 may (print _) 1");
    expect_tree("(3\nmay\n2000)", "(month5 3 2000)");
}

Test(parser, warns_of_grouping) {
    parse("a or b and c; a and b or c; a or (b and c); x = 1 xor b or c { }");
    cr_expect(unit.diagnostics.count == 2 && unit.error_count == 0);
}

Test(parser, one_mistake_gives_one_error) {
    expect_error("1 < 2 < 3", "do not chain");
    expect_error("c ? 12:10 : 14:00", "brackets");
    expect_error("count 1..10", "brackets");
    expect_error("3 june 2000 12:30", "comma");
    expect_error("2 ** 3", "power");
    expect_error("let x = 1", "first assignment");
    expect_error("in = 1", "reserved");
    expect_error("print \"a\\\"b\"", "no escapes");
    expect_error("f(x) += 1", "can be changed");
    expect_error("if a { print \"b }", "never closed");
    expect_error("if a {\nprint 1", "never closed");
    expect_error("if a\nprint 1\n}", "expected `{`");
    expect_error("if a + {\n1\n}\nelse {\n2\n}", "expected a value");
    expect_error("[1,\n2 3,\n4\n]\nwhere x", "comma");
    expect_error("x = 'a\nb'\nprint x", "not closed");
    expect_error("x: Number?? = 1", "optional already");
    expect_error("x: List<List<Real>= []", "`>`");
    expect_error("x: Integer\nprint x", "starts with a value");
    expect_error("if a { function f() { return } }", "top level");
    expect_error("function f(a: Real {\nreturn 1\n}", "`)`");
    expect_error("record R {\nx: Real\ny\n}", "a type");
    expect_error("record R { }", "a field");
    expect_error("return 1", "not in a function");
    expect_error("for (i = 0; i < 1; i++) { }", "for i in");
    expect_error("[1 => 2, 3]", "key => value");
    expect_error("[1, 2 => 3]", "key => value");
    expect_error("1...5", "both ends");
    expect_error("}", "closes no block");
    expect_error(")", "expected a value");
}

Test(parser, goes_on_after_an_error) {
    expect_ending("x = (1 +\nprint x", "(set x (invalid)) (print x)", 1);
    expect_ending("x = 1 2; { @ } 3", "(set x (invalid)) (do (invalid)) 3", 2);
    expect_ending("x: Real\nconst c = )", "(new x (Real) (invalid)) (const c _ (invalid))", 2);
    expect_ending("x: List< = 1", "(new x _ (invalid))", 1);
    expect_ending("function f(x) { } function g() { return * }",
                  "(define f) (define g (takes) _ (do (invalid)))", 2);
    expect_ending("function f(x) { }\nf(1)", "(define f) (f 1)", 1);
    expect_ending("{ record R { x: Real } }", "(define R) (do (invalid))", 1);
    expect_ending("x = 'a\ny = 'b' // it's\nz", "(set y 'b') z", 1);
}

static const char *repeated(Arena *arena, const char *part, int count, const char *end) {
    char *text = arena_allocate(arena, strlen(part) * (size_t)count + strlen(end) + 1);
    char *next = text;
    for (int i = 0; i < count; i++)
        next = stpcpy(next, part);
    stpcpy(next, end);
    return text;
}

Test(parser, limits) {
    static const char *const nested[] = {"(",    "[",      "{\n",   "f(",   "- ",
                                         "not ", "count ", "1 => ", "a ? ", "1 day after "};
    static const char *const chained[] = {"1 * ", "a or ", "a.", "l -> ", "a ? b : ", "1:2, "};
    static const char *const flat[] = {"1 + ", "1, ", "1;"};
    Arena arena = {0};
    for (int i = 0; i < COUNT_OF(nested); i++)
        expect_error(repeated(&arena, nested[i], 20000, "x"), "256");
    for (int i = 0; i < COUNT_OF(chained); i++)
        expect_error(repeated(&arena, chained[i], 20000, "x"), "2000");
    for (int i = 0; i < COUNT_OF(flat); i++)
        cr_expect(parse(repeated(&arena, flat[i], 20000, "x"))->height < 6 && !unit.error_count);
    cr_expect_eq(parse(repeated(&arena, "if a { } else ", 20000, "{ }"))->height, 3);
    cr_expect_eq(parse(repeated(&arena, "- ", 256, "x"))->height, 259);
    parse(repeated(&arena, "1 2\n", 100, ""));
    cr_expect_eq(unit.error_count, 20);
    arena_free(&arena);
}

Test(parser, variant_and_function_types) {
    expect_tree("v: Real | Text | none = 1", "(new v (| (Real) (Text) (none)) 1)");
    expect_tree("v: none | Real = 1", "(new v (| (none) (Real)) 1)");
    expect_tree("v: (Real | Text)? = 1", "(new v (optional (| (Real) (Text))) 1)");
    expect_tree("f: Function(A, B): R? = g", "(new f (Function (optional (R)) (A) (B)) g)");
    expect_tree("l: List<function()>= []", "(new l (List (Function _)) (list))");
    expect_tree("h = 1; h:(h)", "(: h h _)");
    expect_error("v: Real || Text = 1", "joined by `|`");
    expect_error("f: Function(x: Real) = g", "no names");
    expect_error("f: Function = g", "Function()");
}

Test(parser, named_types) {
    expect_tree("enum C { a, b = 5\n after = -1\n last }",
                "(define C (a= _) (b= 5) (after= (neg 1)) (last= _))");
    expect_tree("type T = -5..5 step 2", "(define T (.. (neg 5) 5 2))");
    expect_tree("type T = 0..\nx", "(define T (.. 0 _ _)) x");
    expect_tree("type T = A |\n B\n | C", "(define T (| (A) (B) (C)))");
    expect_tree("type = 3; enum = type(type)", "(set type 3) (set enum (type type))");
    expect_ending("{ enum C { a } }", "(define C) (do (invalid))", 1);
    expect_ending("type T = 5", "(define T)", 1);
    expect_error("enum C { }", "member");
}

Test(parser, type_tests) {
    expect_tree("x is not List<T>", "(not (is x (List (T))))");
    expect_tree("x is Real ? a : b", "(? (is x (Real)) a b)");
    expect_tree("x is Real | y", "(or (is x (Real)) y)");
    expect_tree("c ? x is Function() : y", "(? c (is x (Function _)) y)");
    expect_tree("x is Function(Real): Real ? a : b", "(? (is x (Function (Real) (Real))) a b)");
    expect_tree("x is C; x is C.a; enum C { a }", "(is x (C)) (= x (.a C)) (define C (a= _))");
    expect_tree("x is text(y); x is none", "(= x (text y)) (= x none)");
    expect_tree("time = 1; x is time", "(= x time)");
}

Test(parser, function_values) {
    expect_tree("f = function(x: A): B { return x } f(1)(2)",
                "(set f (lambda (takes (x: (A))) (B) (do (return x)))) (apply (f 1) 2)");
    expect_tree("g(function() { a, b\n c }, 1)", "(g (lambda (takes) _ (do (, a b) c)) 1)");
    expect_tree("f = 1; f = function() { }\n{ }", "(set f (lambda (takes) _ (do))) (do)");
    expect_tree("x = function() { }()", "(set x (apply (lambda (takes) _ (do))))");
    expect_tree("l[0](3); (f)(3)", "(apply (at l 0) 3) (apply f 3)");
    expect_tree("first = f; sleep = f; sleep(1, 2)\nfirst(2)", "(sleep 1 2) (first 2)");
    expect_error("(f) (3)", "operator");
    expect_error("f = function() { }; return", "not in a function");
    expect_error("x = g(function() { 1 2 }) { }", "operator");
}

Test(parser, nested_lambdas_are_read_once, .timeout = 60) {
    Arena arena = {0};
    parse(repeated(&arena, "x = g(function() { ", 60, repeated(&arena, "}) { } ", 60, "")));
    cr_expect_eq(unit.error_count, 0);
    arena_free(&arena);
}

static void expect_well_formed(const Syntax *node, const char *source) {
    cr_assert(node->span.start <= node->span.end && node->span.end <= unit.source_length, "%s",
              source);
    FOR_EACH (child, node->children) {
        if (!*child)
            continue;
        cr_assert((*child)->height < node->height, "%s", source);
        cr_assert((*child)->kind != SYNTAX_INVALID || node->kind == SYNTAX_ASSIGN ||
                      node->kind == SYNTAX_DECLARE || node->kind == SYNTAX_BLOCK,
                  "%s", source);
        expect_well_formed(*child, source);
    }
}

Test(parser, any_tokens_give_a_whole_tree) {
    static const char *const parts[] = {"x",          "x",
                                        "1",          "1",
                                        "(",          ")",
                                        "[",          "]",
                                        "{",          "}",
                                        ",",          ":",
                                        "?",          ".",
                                        "=",          "=>",
                                        "->",         "+",
                                        "-",          "--",
                                        "\n",         ";",
                                        "if",         "else",
                                        "print",      "add",
                                        "to",         "first",
                                        "order",      "by",
                                        "count",      "is",
                                        "not",        "in",
                                        "between",    "and",
                                        "may",        "day",
                                        "after",      "unique",
                                        "exit",       "swap",
                                        "'",          "@",
                                        "..",         "step",
                                        "otherwise",  "for",
                                        "function",   "function x (",
                                        "record",     "record x {",
                                        "const",      "ref",
                                        "return",     "x :",
                                        "List",       "<",
                                        ">",          ">=",
                                        "1f",         "|",
                                        "enum x {",   "type x =",
                                        "function (", "function ( ) {",
                                        "3r",         "b''"};
    unsigned seed = 1;
    for (int round = 0; round < 20000; round++) {
        char source[256];
        char *next = source;
        for (int count = rand_r(&seed) % 12; count >= 0; count--)
            next = stpcpy(stpcpy(next, parts[rand_r(&seed) % COUNT_OF(parts)]), " ");
        expect_well_formed(parse(source), source);
    }
}
