// A habit is a pattern of tokens, which is looked for only in a statement that has failed. The rest
// of the foreign form is passed over with it, an indented body too, and a name that it would have
// declared is kept. So the one mistake gives one error.
#include "frontend/parse/habit.h"

#include <string.h>

enum { LONGEST_SEARCH = 200 }; // in tokens

// A pattern has a space between its parts, and each is one of these:
//     a/b/c   a token with one of these spellings, in any case
//     ^  $    the start of the statement, and the end of a line
//     _  !    the next token touches the one before, and is where the error was found
//     ...     any tokens on the line, short of a `;` or a curly bracket
//     W  T    a word, and a text
//     V  F  R a word that would be declared: as a variable, a function or a record
// A word that the script has defined matches no spelling.
typedef struct {
    const char *pattern;
    const char *hint;
} Habit;

static const char function_hint[] = "write `function twice(x: Number): Number { return x * 2 }`";
static const char assignment_hint[] = "the first assignment declares a variable: `x = 1`";
static const char use_hint[] = "write `use \"file.uro\"`; the built-in functions need nothing";
static const char slice_hint[] =
    "write `l skip 1 first 2` or `l last 2`, and for a text `substring(s, 1, 2)`";
static const char template_hint[] = "write `$\"{s} has {x:.2f}\"`";
static const char lambda_hint[] =
    "a list needs no function: `l -> this * 2`, `l where this > 0`; "
    "elsewhere write `f = function(x: Number): Number { return x * 2 }`";
static const char block_hint[] = "a block goes between curly brackets: `if x > 0 { print x }`";

// The first that matches wins.
static const Habit habits[] = {
    {"^ def/fn/func/fun/sub F", function_hint},
    {"^ int/void/double/float/bool/static F (", function_hint},
    {"^ struct/class R", "write `record Point { x: Real, y: Real }`"},
    {"^ var/let/local/set/my/auto/int/long/float/double/bool/string V", assignment_hint},
    {"^ import ... as V", use_hint},
    {"^ from ... import F", use_hint},
    {"^ import V", use_hint},
    {"^ import/require/include/source T", use_hint},
    {"^ # _ include", use_hint},
    {"^ try/except/catch/finally",
     "what can fail gives an optional or an `Error`: `parsenumber(s) otherwise 0`"},
    {"^ with open",
     "`lines(\"a.txt\")` is a list of a file's lines, and `write s to \"a.txt\"` writes one"},
    {"^ elif/elsif/elseif", "write `else if`"},
    {"^ switch/case/match", "write `if x = 1 { print 1 } else if x = 2 { print 2 }`"},
    {"^ do/loop {", "write `while true { break }`"},
    {"^ foreach", "write `for x in l { print x }`"},
    {"^ for ( ... ;", "write `for i in 0..n - 1 { print i }`"},
    {"^ for ... in enumerate", "in a loop the position is `index`: `for x in l { print index }`"},
    {"^ for ... in range", "a range includes both ends: `for i in 0..n - 1 { print i }`"},
    {"^ echo/puts/println/say", "write `print x`"},
    {"^ printf", "write `print $\"{s:<10} {x:.2f}\"`"},
    {"^ print ( )", "an empty line is `print \"\"`"},
    {"^ assert", "write `expect x > 0`"},
    {"^ throw/raise", "write `fail \"why\"`"},
    {"^ del", "write `remove key from m`, or `l.removeat(0)`"},
    {"^ global/nonlocal", "a function changes a variable through a `ref` parameter"},
    {"^ select ... from", "write `rows(\"a.csv\") where price > 5 giving name, price`"},
    {"^ ls", "write `files`, `directories` or `everything`"},
    {"^ cd", "write `location = \"photos\"`"},
    {"^ sort", "write `order l by this`"},
    {"^ grep", "write `print lines(\"a.txt\") where this matches \"error\"`"},
    {"^ cat", "write `print lines(\"a.txt\")`"},
    {"^ if/while ... then/do", block_hint},
    {"^ for ... do", "write `for x in l { print x }`"},
    {"^ for ... : $", "write `for x in l { print x }`"},
    {"^ if/while/else ... : $", block_hint},
    {"! $ _ 0/1/2/3/4/5/6/7/8/9",
     "the fields of a line are `words(this)[0]` and so on, and a script has `arguments[0]`"},
    {"f _ ! T", template_hint},
    {"` ... $ _ {", template_hint},
    {"r _ ! T", "a text between double quotes has no escapes: `\"\\d+\"`"},
    {"lambda ... :", lambda_hint},
    {"( W ! =>", lambda_hint},
    {"( ( ... ) ! =>", lambda_hint},
    {"[/( ... ! for W in", "write `l where this > 0 -> this * 2`"},
    {"=/return/print/(/, ... ! if ... else", "choose between two values with `x > 0 ? x : 0`"},
    {"_ [ ! :", slice_hint},
    {"_ [ ... : ! ]/-/:", slice_hint},
    {"[/{ T :", "a map is written `[\"a\" => 1, \"b\" => 2]`"},
    {"= ! { }", "an empty map says its types: `m: Map<Text, Number> = []`"},
    {"! div", "write `div(x, n)`"},
    {"! ago", "write `30 days before now`"},
    {"days/hours/minutes/weeks/months/years ! from now", "write `30 days after now`"},
    {"< _ ! <", "write `shiftleft(x, n)`"},
    {"> _ ! >", "write `shiftright(x, n)`, or for a file `append s to \"a.txt\"`"},
    {"? _ ! ?", "write `get(m, key) otherwise 0`"},
    {"! ~", "write `s matches \"\\d+\"`"},
    {"new ! W (", "a record is made without `new`"},
};

typedef struct {
    const Parser *parser;
    const Token *statement;
    const Token *declared;
    char role; // its letter in the pattern
} Match;

static bool ends_line(const Match *match, const Token *token) {
    return token->kind == TOKEN_END || (token->starts_line && token != match->statement);
}

static bool has_spelling(const Match *match, const Token *token, const char *part, size_t length) {
    const char *text = match->parser->unit->source + token->span.start;
    size_t size = token->span.end - token->span.start;
    for (const char *each = part; each < part + length; each++) {
        size_t each_length = strcspn(each, "/ ");
        if (each_length == size && strncasecmp(each, text, size) == 0)
            return size == 1 || token[1].kind == TOKEN_COLON || !is_own_name(match->parser, token);
        each += each_length;
    }
    return false;
}

static bool matches(Match *match, const char *pattern, const Token *token) {
    size_t length = strcspn(pattern, " ");
    const char *rest = pattern + length + (pattern[length] == ' ');
    char sign = length == 1 ? *pattern : ' ';
    if (!length || (sign == '$' && !*rest))
        return !length || ends_line(match, token);
    if (sign == '^')
        return token == match->statement && matches(match, rest, token);
    if (ends_line(match, token) || token - match->statement > LONGEST_SEARCH)
        return false;
    if (sign == '_')
        return token != match->statement && touches_previous(token) && matches(match, rest, token);
    if (sign == '!')
        return token == match->parser->next && matches(match, rest, token);
    if (strncmp(pattern, "... ", length + 1) == 0)
        return matches(match, rest, token) ||
               (token->kind != TOKEN_SEMICOLON && token->kind != TOKEN_OPEN_CURLY &&
                token->kind != TOKEN_CLOSE_CURLY && matches(match, pattern, token + 1));
    if (strchr("VFR", sign)) {
        match->declared = token;
        match->role = sign;
    }
    bool fits = strchr("WVFR", sign) ? token->kind == TOKEN_WORD
                : sign == 'T'        ? token->kind == TOKEN_TEXT
                                     : has_spelling(match, token, pattern, length);
    return fits && matches(match, rest, token + 1);
}

// A habit within the statement has to begin no later than the error.
static const Habit *find_habit(Match *match) {
    for (const Habit *habit = habits; habit < habits + COUNT_OF(habits); habit++) {
        for (const Token *token = match->statement;
             !ends_line(match, token) && token <= match->parser->next; token++) {
            match->declared = NULL;
            if (matches(match, habit->pattern, token))
                return habit;
        }
    }
    return NULL;
}

// The name is kept at the top level, as a faulty declaration, which fits every use in silence.
static void keep_name(Parser *parser, const Token *word, char role) {
    Roles *roles = &parser->roles[word->name->id];
    if (is_own_name(parser, word) || roles->is_variable[0])
        return;
    SyntaxKind kind = role == 'F' ? SYNTAX_FUNCTION : role == 'R' ? SYNTAX_RECORD : SYNTAX_DECLARE;
    Syntax *node = new_syntax(parser, kind, word->span);
    node->name = word->name;
    roles->is_function = kind == SYNTAX_FUNCTION;
    roles->is_record = kind == SYNTAX_RECORD;
    if (kind == SYNTAX_DECLARE) {
        roles->is_constant = node->is_constant = true;
        add_child(parser, node, NULL);
        add_child(parser, node, new_syntax(parser, SYNTAX_INVALID, word->span));
    }
    add_child(parser, parser->script, node);
}

static uint32_t column_of(const Parser *parser, const Token *token) {
    return (uint32_t)unit_site(parser->unit, token->span);
}

static const Token *next_line(const Token *token) {
    do
        token++;
    while (token->kind != TOKEN_END && !token->starts_line);
    return token;
}

bool begins_branch(const Token *token) {
    return token->kind == TOKEN_ELSE || is_word(token, "elif") || is_word(token, "except") ||
           is_word(token, "catch") || is_word(token, "finally");
}

// For a line that ends in a colon: past the lines indented under it, and the branches that follow.
static const Token *skip_indented(const Parser *parser, const Token *statement) {
    const Token *token = next_line(statement);
    if (!statement->starts_line || token[-1].kind != TOKEN_COLON)
        return NULL;
    uint32_t column = column_of(parser, statement);
    while (token->kind != TOKEN_END && (column_of(parser, token) > column || begins_branch(token)))
        token = next_line(token);
    return token;
}

// These would parse, as a loop over a name that does not exist, and so would their branches.
void refuse_foreign_block(Parser *parser) {
    static const char *const words[] = {"try",     "do",   "loop",  "switch",
                                        "foreach", "elif", "elsif", "elseif"};
    const Token *word = peek(parser);
    if (word->kind != TOKEN_WORD || parser->around.in_step || is_own_name(parser, word))
        return;
    const Token *after = word + 1;
    if (after->kind == TOKEN_OPEN_ROUND && after->partner)
        after += after->partner + 1;
    for (int i = 0; after->kind == TOKEN_OPEN_CURLY && i < COUNT_OF(words); i++)
        if (is_word(word, words[i]))
            fail_statement(
                parser, word->span,
                arena_format(&parser->unit->arena, "there is no statement `%s`", words[i]), NULL);
}

const Token *recognise_habit(Parser *parser, const Token *statement) {
    Unit *unit = parser->unit;
    Match match = {.parser = parser, .statement = statement};
    if (unit->last_report_dropped || !unit->diagnostics.count)
        return NULL;
    const Habit *habit = find_habit(&match);
    const Token *line = parser->next;
    while (line > statement && !line->starts_line)
        line--;
    if (!habit && line > statement && line < parser->next) {
        match.statement = statement = line;
        habit = find_habit(&match);
    }
    if (!habit) {
        hint_floor_division(parser, statement);
        return NULL;
    }
    const Token *end = skip_indented(parser, statement);
    Diagnostic *error = &unit->diagnostics.items[unit->diagnostics.count - 1];
    // The colon was read as that of a clock or a type, which may have gone on in the next line.
    const Token *colon = next_line(statement) - 1;
    if (end && error->span.start >= colon->span.start) {
        error->span = colon->span;
        error->message = "a `:` does not begin a block";
    }
    error->hint = habit->hint;
    if (match.declared)
        keep_name(parser, match.declared, match.role);
    return end;
}
