// Changes scripts by whole tokens, bracketed groups and lines, as changed bytes seldom get past the
// parser. libFuzzer's own mutations, which use the dictionary, still get one turn in five.
#include <ctype.h>

#include "tests/fuzz/fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t limit);

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const operands[] = {"0",
                                       "1",
                                       "-1",
                                       "0.5",
                                       "1e30",
                                       "9223372036854775807",
                                       "integer(2)",
                                       "1.5f",
                                       "3r",
                                       "2j",
                                       "true",
                                       "none",
                                       "\"\"",
                                       "\"a%_\"",
                                       "b'a'",
                                       "[]",
                                       "[1, 2]",
                                       "[[1.5f]]",
                                       "[\"a\" => 1]",
                                       "set([1])",
                                       "(1..3)",
                                       "(1..)",
                                       "(\"a\"..\"c\")",
                                       "now",
                                       "instant()",
                                       "(2 hours)",
                                       "(3 june)",
                                       "this",
                                       "index",
                                       "lines",
                                       "files",
                                       "arguments",
                                       "parsenumber(\"1\")",
                                       "x",
                                       "n",
                                       "i",
                                       "r",
                                       "s",
                                       "t",
                                       "l",
                                       "o",
                                       "sleep(1)",
                                       "(function(x: Number): Number { return x })"};
static const char *const types[] = {"Logic",
                                    "Integer",
                                    "Number",
                                    "Real",
                                    "Text",
                                    "Time",
                                    "List",
                                    "Duration",
                                    "Instant",
                                    "Rational",
                                    "Complex",
                                    "Bytes",
                                    "Byte",
                                    "Number?",
                                    "Text?",
                                    "List<Real>",
                                    "List<List>",
                                    "Set<Text>",
                                    "Map<Text, Number>",
                                    "Integer | Text",
                                    "Function(Number): Number",
                                    "Function()"};
static const char *const operators[] = {
    "+",    "-",    "*",         "/",    "%",         "=",     "!=",    "<",
    ">=",   "+=",   "*=",        "and",  "or",        "in",    "like",  "is",
    ",",    "..",   "otherwise", "with", "without",   "where", "first", "last",
    "skip", "each", "order by",  "->",   "-> unique", "=>",    "after"};
// What may stand around an operand, and around a statement, which go where the `@` is.
static const char *const operand_frames[] = {"[@]",           "[@][0]",
                                             "(-@)",          "text(@)",
                                             "type(@)",       "set([@])",
                                             "[@ => @]",      "(index = 0 ? @ : none)",
                                             "(@ = @)",       "(@ + @)",
                                             "(@ in [@])",    "count(@)",
                                             "((1..3) -> @)", "(@ order by this)",
                                             "(@ first 2)",   "(@ otherwise @)",
                                             "min(@, @)",     "(@..@)",
                                             "@[index]",      "listof(@, 2)"};
static const char *const statement_frames[] = {"100000 {\n@\n}",
                                               "while index < 9 {\n@\n}",
                                               "lines {\n@\n}",
                                               "for i in 0..99999 {\n@\n}",
                                               "if index = 0 {\n@\n} else {\n@\n}",
                                               "function g() {\n@\n}\n100000 => g()",
                                               "g = function() {\n@\n}\ng()",
                                               "inside \"a\" {\n@\n}",
                                               "99999 { @\nbreak }",
                                               "@\ncontinue",
                                               "@\nreturn",
                                               "exit\n@",
                                               "const @",
                                               "@\n@"};

typedef struct {
    const char *bytes;
    size_t length;
} Piece;

#pragma clang attribute push(UNGUIDED, apply_to = function)

static size_t pick(unsigned *seed, size_t count) {
    return (size_t)rand_r(seed) % count;
}

#define PICK(seed, words) ((words)[pick(seed, COUNT(words))])

static Piece piece_of(const char *word) {
    return (Piece){word, strlen(word)};
}

static bool is_in_word(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte < 0;
}

static bool is_in_operator(char byte) {
    return byte && strchr("+-*/%=<>!&|.?", byte);
}

static size_t token_end(Piece script, size_t start) {
    char first = script.bytes[start];
    size_t end = start + 1;
    if (first == '"' || first == '\'') {
        const char *quote = memchr(script.bytes + end, first, script.length - end);
        return quote ? (size_t)(quote - script.bytes) + 1 : end;
    }
    while (end < script.length && ((is_in_word(first) && is_in_word(script.bytes[end])) ||
                                   (is_in_operator(first) && is_in_operator(script.bytes[end]))))
        end++;
    return end;
}

static int bracket_step(char byte) {
    return (byte == '(' || byte == '[' || byte == '{') -
           (byte == ')' || byte == ']' || byte == '}');
}

// The token that holds a random byte or follows it. The script is not empty.
static Piece pick_token(unsigned *seed, Piece script) {
    size_t at = pick(seed, script.length), start = 0, end = token_end(script, 0);
    while (end < script.length && (end <= at || isspace((unsigned char)script.bytes[start]))) {
        start = end;
        end = token_end(script, start);
    }
    return (Piece){script.bytes + start, end - start};
}

// A name, a literal or a bracketed group, with the brackets that follow it.
static Piece pick_operand(unsigned *seed, Piece script) {
    Piece token = pick_token(seed, script);
    for (int turn = 0; turn < 8 && !is_in_word(*token.bytes) && !strchr("\"'([", *token.bytes);
         turn++)
        token = pick_token(seed, script);
    const char *at = token.bytes + token.length, *end = script.bytes + script.length;
    for (int depth = bracket_step(*token.bytes);
         at < end && (depth > 0 || *at == '(' || *at == '[');)
        depth += bracket_step(*at++);
    return (Piece){token.bytes, (size_t)(at - token.bytes)};
}

// A line, and those after it that close its brackets.
static Piece pick_statement(unsigned *seed, Piece script) {
    const char *start = script.bytes + pick(seed, script.length),
               *end = script.bytes + script.length;
    while (start > script.bytes && start[-1] != '\n')
        start--;
    const char *at = start;
    for (int depth = 0; at < end && (depth > 0 || *at != '\n');)
        depth += bracket_step(*at++);
    return (Piece){start, (size_t)(at - start)};
}

// Puts `frame` in the place of `old`, with `filling` for each `@`. Returns the new length, or 0 if
// that is over the limit. The pieces may lie in `to`.
static size_t splice(Piece script, Piece old, const char *frame, Piece filling, uint8_t *to,
                     size_t limit) {
    char *bytes = NULL;
    size_t length = 0, before = (size_t)(old.bytes - script.bytes);
    FILE *stream = open_memstream(&bytes, &length);
    REQUIRE(stream);
    fwrite(script.bytes, 1, before, stream);
    for (; *frame; frame++)
        fwrite(*frame == '@' ? filling.bytes : frame, 1, *frame == '@' ? filling.length : 1,
               stream);
    fwrite(old.bytes + old.length, 1, script.length - before - old.length, stream);
    fclose(stream);
    length = length <= limit ? length : 0;
    memcpy(to, bytes, length);
    free(bytes);
    return length;
}

static size_t replace_token(unsigned *seed, Piece script, uint8_t *to, size_t limit) {
    Piece old = pick_token(seed, script);
    if (isupper((unsigned char)*old.bytes))
        return splice(script, old, "@", piece_of(PICK(seed, types)), to, limit);
    if (is_in_operator(*old.bytes))
        return splice(script, old, " @ ", piece_of(PICK(seed, operators)), to, limit);
    return splice(script, old, "@", pick_token(seed, script), to, limit);
}

static size_t mutate(unsigned *seed, Piece script, uint8_t *to, size_t limit) {
    Piece operand = pick_operand(seed, script), statement = pick_statement(seed, script);
    switch (pick(seed, 10)) {
    case 0:
        return splice(script, operand, "@", piece_of(PICK(seed, operands)), to, limit);
    case 1:
        return splice(script, operand, "@", pick_operand(seed, script), to, limit);
    case 2:
        return splice(script, operand, PICK(seed, operand_frames), operand, to, limit);
    case 3:
        return splice(script, statement, PICK(seed, statement_frames), statement, to, limit);
    case 4:
        return splice(script, pick(seed, 2) ? statement : script, PICK(seed, statement_frames),
                      pick(seed, 2) ? statement : script, to, limit);
    case 5:
        return splice(script, pick(seed, 3) ? statement : operand, "", operand, to, limit);
    case 6:
    case 7:
        return replace_token(seed, script, to, limit);
    default:
        return 0;
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t limit, unsigned seed) {
    size_t length = size ? mutate(&seed, (Piece){(const char *)data, size}, data, limit) : 0;
    return length ? length : LLVMFuzzerMutate(data, size, limit);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *other_data,
                                 size_t other_size, uint8_t *to, size_t limit, unsigned seed) {
    if (!size || !other_size)
        return 0;
    Piece script = {(const char *)data, size}, other = {(const char *)other_data, other_size};
    Piece place = {pick_statement(&seed, script).bytes, 0};
    switch (pick(&seed, 4)) {
    case 0:
        return splice(script, place, "@\n", pick_statement(&seed, other), to, limit);
    case 1:
        return splice(script, place, "@\n", other, to, limit);
    case 2:
        return splice(script, pick_token(&seed, script), "@", pick_token(&seed, other), to, limit);
    default:
        place = pick_operand(&seed, script);
        return splice(script, place, "@", pick_operand(&seed, other), to, limit);
    }
}

#pragma clang attribute pop
