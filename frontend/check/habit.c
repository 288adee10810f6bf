// The tables of habits. A row's names are in lower case and without `_`, which a name loses before
// it is looked up, so one entry serves `toUpperCase` and `to_upper_case`.
#include "frontend/check/habit.h"

#include "frontend/check/cast.h"

#include <string.h>

enum { LONGEST_NAME = 24 };

typedef struct {
    const char *names; // with a space between two
    const char *hint;
} Habit;

static const char template_hint[] = "write `$\"{s} has {x:.2f}\"`";

static const Habit functions[] = {
    // Lists
    {"len strlen sizeof charlength", "write `length(x)`, for a text or a list"},
    {"sort sorted sortby orderby qsort asort",
     "`l order by this` is a sorted copy, and `order l by this desc` sorts `l` itself"},
    {"map apply select", "write `l -> this * 2`"},
    {"filter grep where", "write `l where this > 0`"},
    {"reduce fold", "write `sum(l)` or `product(l)`, or a loop: `for x in l { n += x }`"},
    {"foreach each", "write `for x in l { print x }`"},
    {"range xrange seq", "a range includes both ends: `0..n - 1`, `1..9 step 2`"},
    {"append add pushback", "write `l.push(x)`, or `add x to l`, which a set takes too"},
    {"extend addall union update", "write `add other to l`, or `l with other` for a new one"},
    {"concat strcat", "join texts with `s + t`, and lists with `l with other`"},
    {"remove discard delete erase difference",
     "write `remove x from l`, or by position `l.removeat(0)`"},
    {"shift popleft splice", "write `l.removeat(0)`"},
    {"unshift prepend appendleft", "write `l.insert(0, x)`"},
    {"reverse reversed", "write `reverse l`, for a copy `l order by index desc`, and for a text "
                         "`concatenate(characters(s) order by index desc)`"},
    {"enumerate", "in a loop the position is `index`: `for x in l { print index }`"},
    {"zip", "use the position: `for x in l { print x + other[index] }`"},
    {"slice take head tail limit first last skip",
     "write `l skip 1 first 2` or `l last 2`, and for a text `substring(s, 1, 2)`"},
    {"unique uniq distinct", "write `l -> unique this`, or `set(l)`"},
    {"some every", "write `any(l -> this > 0)` or `all(l -> this > 0)`"},
    {"includes has haskey containskey hasownproperty",
     "write `x in l`, `key in m`, or for a text `contains(s, t)`"},
    {"index find findindex strstr instr strpos", "write `indexof(s, t)` or `indexof(l, x)`"},
    {"isempty", "write `length(x) = 0`"},
    {"copy clone deepcopy", "an assignment copies: `other = l`"},
    {"list array tolist", "write `[1, 2]`, `listof(0, n)` or `characters(s)`"},
    {"avg mean", "write `average(l)`"},
    // Maps
    {"items iteritems", "write `for key, value in m { print key }`, or `entries(m)`"},
    {"dict defaultdict counter hashmap setdefault",
     "after `m: Map<Text, Number> = []`, `m[key] += 1` starts a missing key at 0"},
    {"getordefault coalesce ifnull nvl", "write `get(m, key) otherwise 0`"},
    // Texts
    {"str string tostring repr itoa", "write `text(x)`"},
    {"strip lstrip rstrip trimstart trimend ltrim rtrim chomp", "write `trim(s)`"},
    {"touppercase uppercase ucase", "write `upper(s)`"},
    {"tolowercase lowercase lcase", "write `lower(s)`"},
    {"capitalize title", "write `upper(at(s, 0)) + substring(s, 1)`"},
    {"substr mid left", "write `substring(s, 0, 3)`, with a position and a length"},
    {"charat", "write `at(s, 0)`"},
    {"chars", "write `characters(s)`"},
    {"ord charcodeat", "write `codepoint(s)`"},
    {"chr fromcharcode", "write `character(65)`"},
    {"splitlines", "write `split(s, '\\n')`"},
    {"replaceall", "write `replace(s, \"old\", \"new\")`"},
    {"sub gsub", "write `substitute(s, \"\\d+\", \"new\")`"},
    {"match matches search test", "write `s matches \"\\d+\"`, or `capture(s, \"(\\d+)\")`"},
    {"isdigit isnumeric", "write `s matches \"^\\d+$\"`"},
    {"isalpha isalnum", "write `s matches \"^\\pL+$\"`"},
    {"strcmp equals", "compare with `s = t` and `s < t`"},
    {"printf sprintf", "write `print $\"{s:<10} {x:.2f}\"`"},
    {"ljust rjust center padstart padend lpad rpad zfill",
     "write `format(s, \"<10\")`, `format(s, \">10\")` or `format(n, \"05\")`"},
    {"tofixed", "write `fixed(x, 2)`"},
    // Numbers and times
    {"int parseint atoi toint",
     "`integer(x)` cuts a number, and `parseinteger(s) otherwise 0` reads a text"},
    {"float double parsefloat atof tonumber decimal",
     "`number(s)` reads a text, and `real(x)` gives a binary fraction"},
    {"pow", "write `power(x, n)`"},
    {"mod divmod", "write `x % n`, and `div(x, n)` for the whole quotient"},
    {"log log2", "write `ln(x)` or `log10(x)`"},
    {"trunc", "write `truncate(x)`"},
    {"bin", "write `binary(n)`"},
    {"rand randint randrange uniform", "write `random()`, or `random(1, 6)` for a whole number"},
    {"seed srand", "the environment variable URO_SEED fixes `random()`"},
    {"choice", "write `l[random(0, count l - 1)]`"},
    {"strftime", "write `format(now, \"%Y-%m-%d\")`"},
    {"strptime", "write `parsetime(s, \"%Y-%m-%d\")`"},
    {"timedelta", "write `30 days before now`"},
    {"isinstance typeof", "write `type(x)`, or test a variant with `x is Number`"},
    // The world
    {"read readfile readfilesync readtext readlines open fopen cat",
     "`lines(\"a.txt\")` is a list of a file's lines, and `content(\"a.txt\")` one text"},
    {"input rawinput readline getline gets scanf prompt",
     "`lines` is standard input: `for line in lines { print line }`, or for one line "
     "`concatenate(lines first 1)`"},
    {"write writefile writefilesync", "write `write s to \"a.txt\"`, or `put s` for no line end"},
    {"println puts echo writeln", "write `print x`"},
    {"eprint eprintln fprintf perror", "write `warn s`"},
    {"getenv env environ", "write `environment(\"HOME\") otherwise \"\"`"},
    {"system exec popen", "write `run \"ls\", \"-l\"`"},
    {"listdir readdir ls glob walk",
     "write `files`, or `recursivefiles where this glob \"**/*.txt\"`"},
    {"basename dirname", "write `fullname(s)` or `parent(s)`"},
    {"readcsv dictreader", "write `rows(\"a.csv\")`"},
    {"import require include", "write `use \"file.uro\"`"},
    {"assert", "write `expect x > 0`"},
    {"quit die abort panic", "write `exit 1`, or `fail \"why\"`"},
};

static const Habit words[] = {
    {"undefined nothing nan", "a missing value is `none`"},
    {"pass", "a block may be empty: `if x > 0 { }`"},
    {"self it", "the element is `this`"},
    {"args argv argc", "write `arguments`, whose first is `arguments[0]`"},
    {"stdin", "write `lines`"},
    {"stderr", "write `warn s`"},
    {"nr", "in `lines { print index + 1 }`, `index` counts from 0"},
    {"nf", "write `count words(this)`"},
    {"environ env", "write `environment(\"HOME\") otherwise \"\"`"},
    {"console", "write `print x`"},
    {"math", "its functions stand alone: `sqrt(x)`, `floor(x)`, `pi()`"},
    {"sys os process", "write `arguments`, `lines`, `files`, `environment(\"HOME\")` or `exit 1`"},
    {"re", "write `s matches \"\\d+\"`, or `capture(s, \"(\\d+)\")`"},
    {"datetime", "write `now`, `today` or `3 june 2000`"},
    {"csv json pd", "write `rows(\"a.csv\")`, which reads JSON too"},
    {"try", "what can fail gives an optional or an `Error`: `parsenumber(s) otherwise 0`"},
    {"begin", "statements run from the top, and `lines { print this }` goes through the input"},
    {"ls dir", "write `files`, `directories` or `everything`"},
    {"pwd", "write `wholelocation`"},
    {"quit", "write `exit`"},
};

// Arguments that Python passes by name.
static const Habit options[] = {
    {"end flush", "`put s` prints with no line end"},
    {"sep", "write `print join(l, \" \")`"},
    {"file", "`warn s` prints to standard error, and `write s to \"a.txt\"` to a file"},
    {"key", "write `l order by -this first`"},
};

// Built-ins that other languages call with other arguments. `count` includes the receiver.
static const struct {
    const char *name;
    int count;
    TypeKind first; // TYPE_ANY for all
    const char *hint;
} calls[] = {
    {"join", 2, TYPE_TEXT, "the list comes first: `join(l, \", \")`"},
    {"join", 1, TYPE_ANY, "give the separator too: `join(l, \", \")`"},
    {"split", 1, TYPE_ANY, "`words(s)` splits at spaces, and `split(s, \",\")` at a separator"},
    {"get", 3, TYPE_ANY, "write `get(m, key) otherwise 0`"},
    {"pop", 2, TYPE_LIST, "write `l.removeat(0)`"},
    {"pop", 2, TYPE_MAP, "write `remove key from m`"},
    {"count", 2, TYPE_LIST, "write `count l where this = x`"},
    {"count", 2, TYPE_TEXT, "write `count split(s, t) - 1`"},
    {"size", 1, TYPE_LIST, "write `length(l)`"},
    {"size", 1, TYPE_MAP, "write `length(m)`"},
    {"size", 1, TYPE_SET, "write `length(l)`"},
    {"empty", 1, TYPE_LIST, "write `length(l) = 0`"},
    {"set", 0, TYPE_ANY, "write `seen: Set<Text> = []`"},
    {"set", 3, TYPE_MAP, "write `m[key] = x`"},
    {"put", 3, TYPE_MAP, "write `m[key] = x`"},
    {"time", 0, TYPE_ANY, "write `now`"},
    {"date", 0, TYPE_ANY, "write `today`"},
    {"format", 3, TYPE_TEXT, template_hint},
};

static const char *look_up_habit(const Habit *habits, int count, const Name *name) {
    char plain[LONGEST_NAME];
    size_t length = 0;
    for (const char *letter = name->folded->text; *letter; letter++) {
        if (length == sizeof plain)
            return NULL;
        if (*letter != '_')
            plain[length++] = *letter;
    }
    for (int i = 0; i < count; i++) {
        for (const char *each = habits[i].names; *each; each += *each == ' ') {
            size_t each_length = strcspn(each, " ");
            if (each_length == length && memcmp(each, plain, length) == 0)
                return habits[i].hint;
            each += each_length;
        }
    }
    return NULL;
}

const char *habit_of_function(const Name *name) {
    return look_up_habit(functions, COUNT_OF(functions), name);
}

const char *habit_of_word(const Name *name, bool names_option) {
    return names_option ? look_up_habit(options, COUNT_OF(options), name)
                        : look_up_habit(words, COUNT_OF(words), name);
}

const char *habit_of_call(const Name *name, Nodes arguments) {
    for (int i = 0; i < COUNT_OF(calls); i++)
        if (strcmp(calls[i].name, name->folded->text) == 0 && calls[i].count == arguments.count &&
            (calls[i].first == TYPE_ANY || calls[i].first == arguments.items[0]->type->kind))
            return calls[i].hint;
    return NULL;
}

const char *habit_of_operator(Operator operation, const Type *left, const Type *right) {
    bool is_list = left->kind == TYPE_LIST || left->kind == TYPE_SET;
    bool has_number = type_has_flag(left, KIND_NUMERIC) || type_has_flag(right, KIND_NUMERIC);
    if (operation == OPERATOR_MULTIPLY && has_number &&
        (left->kind == TYPE_TEXT || right->kind == TYPE_TEXT))
        return "`number(x)` reads a number from a text, and `repeat(\"-\", 40)` repeats one";
    if (operation == OPERATOR_REMAINDER && left->kind == TYPE_TEXT)
        return "`number(x)` reads a number from a text, and `$\"{x:.2f}\"` fills one in";
    if (operation == OPERATOR_MULTIPLY && is_list && has_number)
        return "`listof(0, n)` makes a list of copies, and `l -> this * 2` multiplies each element";
    if (operation == OPERATOR_ADD && is_list)
        return has_number ? "`l with x` is a longer list, and `count l` is its length"
                          : "write `l with other`";
    if (operation == OPERATOR_SUBTRACT && is_list && is_collection(right))
        return "write `l without other`";
    return NULL;
}

bool refuse_format_as_template(Checker *checker, const Syntax *call, Nodes arguments) {
    if (strcmp(call->name->folded->text, "format") != 0 || arguments.count != 2)
        return false;
    const Node *value = arguments.items[0], *format = arguments.items[1];
    bool is_text = value->type->kind == TYPE_TEXT;
    bool is_template = is_text && value->kind == NODE_CONSTANT && format->kind != NODE_CONSTANT &&
                       value->text.length && memchr(value->text.bytes, '{', value->text.length);
    if (!is_template && (!type_has_flag(format->type, KIND_NUMERIC) ||
                         (!is_text && !type_has_flag(value->type, KIND_NUMERIC))))
        return false;
    report_error(checker->unit, call->focus,
                 "`format` takes a value and then its format, and fills nothing into a text");
    report_hint(checker->unit, "write `format(x, \".2f\")`, or `$\"{s} has {x:.2f}\"`");
    return true;
}

// The run of one of these signs that ends or begins at `at`, going in `direction`.
static Span find_sign(const char *source, uint32_t at, int direction) {
    while (at && source[at] == ' ')
        at += (uint32_t)direction;
    if (!source[at] || !strchr("^&|", source[at]))
        return (Span){0};
    Span sign = {at, at + 1};
    sign.start -= at && source[at - 1] == source[at];
    sign.end += source[at + 1] == source[at];
    return sign;
}

// The error stands at the operator, so that its two operands make only one.
bool refuse_bit_operator(Checker *checker, const Node *value) {
    const char *source = checker->unit->source;
    Span sign = value->span.start ? find_sign(source, value->span.start - 1, -1) : (Span){0};
    if (!sign.end)
        sign = find_sign(source, value->span.end, 1);
    int length = (int)(sign.end - sign.start);
    char symbol = source[sign.start];
    const char *hint = NULL;
    // In `"2^n is " + 2 ^ n` the left side has been joined to a text.
    if (length == 1 && (type_has_flag(value->type, KIND_NUMERIC) || value->kind == NODE_JOIN))
        hint = symbol == '^'   ? "`^` is `xor`: write `power(x, n)`, or for bits `bitxor(x, n)`"
               : symbol == '&' ? "`&` is `and`: for bits, write `bitand(x, n)`"
                               : "`|` is `or`: for bits, write `bitor(x, n)`";
    else if (length == 1 && value->type->kind == TYPE_SET)
        hint = "write `intersection(set(l), set(other))`, or `set(l) with other`";
    else if (length == 2 && symbol == '|' && value->type->kind == TYPE_TEXT)
        hint = "`||` is `or`: join texts with `s + t`, and choose with `s != \"\" ? s : t`";
    if (!hint)
        return false;
    if (length == 1 && value->kind == NODE_JOIN)
        report_error(checker->unit, sign, "each side of `%c` must be a Logic", symbol);
    else
        report_error(checker->unit, sign, "each side of `%.*s` must be a Logic, but one is %s",
                     length, source + sign.start, a_type(checker, value->type));
    report_hint(checker->unit, "%s", hint);
    return true;
}

bool refuse_position(Checker *checker, const Node *list, const Syntax *position) {
    if (list->type->kind == TYPE_RECORD && position->kind == SYNTAX_TEXT) {
        report_error(checker->unit, position->span, "%s has fields, and no keys",
                     a_type(checker, list->type));
        report_hint(checker->unit, "write a dot and the name of the field");
        return true;
    }
    if (position->kind != SYNTAX_CLOCK && position->kind != SYNTAX_RANGE)
        return false;
    if (list->type->kind == TYPE_INVALID)
        return true;
    report_error(checker->unit, position->span, "the brackets take one position, not two ends");
    report_hint(checker->unit, "%s",
                list->type->kind == TYPE_TEXT
                    ? "write `substring(s, 1, 2)`, with a position and a length"
                    : "write `l skip 1 first 2`, or `l last 2`");
    return true;
}
