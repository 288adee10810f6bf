// `use "prices.uro"`. The parser must know a file's names before it reads the one that uses them,
// so each `use` is first found among the tokens, and its file becomes a section of the unit.
#include "frontend/parse/parser.h"
#include "runtime/core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NO_SECTION = -1 };

// A section whose `use`s are being followed.
typedef struct Chain Chain;
struct Chain {
    int section;
    const Chain *user;
};

typedef struct {
    Unit *unit;
    int use_count;
    int last_section; // that has been lexed
    int token_count;
    TokenLists files;
    bool has_failed;
} Loader;

static FileIdentity identity_of(const struct stat *status) {
    return (FileIdentity){status->st_dev, status->st_ino, (uint64_t)status->st_size,
                          status->st_ctim.tv_sec, status->st_ctim.tv_nsec};
}

static const char *real_path_of(Arena *arena, const char *path) {
    char real[PATH_MAX];
    const char *found = realpath(path, real) ? real : path;
    return arena_copy_text(arena, found, strlen(found));
}

// A script's name may be only a label, and the command has two of those.
static void identify_script(Unit *unit, Section *script) {
    struct stat status;
    if (unit->host.is_expression || unit->host.is_session || strcmp(script->path, "-e") == 0 ||
        strcmp(script->path, "stdin") == 0 || stat(script->path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return;
    script->identity = identity_of(&status);
    script->real_path = real_path_of(&unit->arena, script->path);
}

static const char *join_path(Arena *arena, const char *directory, size_t length, const char *rest) {
    while (rest[0] == '.' && rest[1] == '/' && rest[2] && rest[2] != '/')
        rest += 2;
    bool needs_slash = length && directory[length - 1] != '/';
    return arena_format(arena, "%.*s%s%s", (int)length, directory, needs_slash ? "/" : "", rest);
}

// A link stands for its target, so a file finds the same neighbours by whichever name it is used.
static const char *path_from(Unit *unit, const Section *user, const char *written) {
    if (!user->real_path) {
        const char *start = unit->host.start_directory ? unit->host.start_directory : "";
        return join_path(&unit->arena, start, strlen(start), written);
    }
    struct stat status;
    bool is_link = lstat(user->path, &status) == 0 && S_ISLNK(status.st_mode);
    const char *path = is_link ? user->real_path : user->path, *slash = strrchr(path, '/');
    return join_path(&unit->arena, path, slash ? (size_t)(slash + 1 - path) : 0, written);
}

// Returns NULL after reporting why there is none.
static const char *find_path(Unit *unit, const Section *user, const Token *literal) {
    Text text = *literal->text;
    if (!text.length || memchr(text.bytes, '\0', text.length)) {
        report_error(unit, literal->span, "this is not the path of a file");
        return NULL;
    }
    const char *written = arena_copy_text(&unit->arena, text.bytes, text.length);
    if (strncmp(written, "~/", 2) != 0)
        return written[0] == '/' ? written : path_from(unit, user, written);
    const char *home = getenv("HOME");
    if (home && home[0] == '/')
        return join_path(&unit->arena, home, strlen(home), written + 2);
    report_error(unit, literal->span, "`~` stands for the home directory, but HOME is %s",
                 home ? "not an absolute path" : "not set");
    return NULL;
}

static int refuse_file(Unit *unit, Span span, const char *path, const char *reason) {
    report_error(unit, span, "cannot use `%s`: %s", path, reason);
    return NO_SECTION;
}

static int refuse_missing(Unit *unit, const Section *user, const Token *literal, const char *path) {
    int error = errno;
    refuse_file(unit, literal->span, path, urt_error_text(error));
    if (access(arena_format(&unit->arena, "%s.uro", path), F_OK) == 0)
        report_hint(unit, "the path needs its `.uro`");
    else if (error == ENOENT && user->real_path && !strchr("/~", literal->text->bytes[0]))
        report_hint(unit, "the path starts from the directory of the file that has the `use`");
    return NO_SECTION;
}

// Returns how many bytes it has read, or -1.
static ssize_t read_up_to(const char *path, char *bytes, size_t size) {
    int file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file < 0)
        return -1;
    size_t length = 0;
    ssize_t count = 1;
    while (length < size && (count > 0 || (count < 0 && errno == EINTR))) {
        count = read(file, bytes + length, size - length);
        length += count > 0 ? (size_t)count : 0;
    }
    int error = errno;
    close(file);
    errno = error;
    return count < 0 ? -1 : (ssize_t)length;
}

static int read_new_file(Unit *unit, Span span, const char *path, FileIdentity identity) {
    Arena *arena = &unit->arena;
    int count = 0;
    FOR_EACH (section, unit->sections)
        count += section->kind == SECTION_USED;
    if (count == USED_FILE_LIMIT)
        return refuse_file(unit, span, path,
                           arena_format(arena, "the script uses more than %d files", count));
    if (unit->sections.items[unit->sections.count - 1].saved_total + identity.size > SOURCE_LIMIT)
        return refuse_file(
            unit, span, path,
            arena_format(arena, "with it the script is larger than %d MB", SOURCE_LIMIT >> 20));
    char *bytes = arena_allocate(arena, identity.size + 1);
    ssize_t length = read_up_to(path, bytes, identity.size);
    if (length < 0)
        return refuse_file(unit, span, path, urt_error_text(errno));
    Section section = {.path = path, .real_path = real_path_of(arena, path), .identity = identity};
    return unit_read_used(unit, section, bytes, (size_t)length) ? unit->sections.count - 1
                                                                : NO_SECTION;
}

// What is no regular file is not even opened, since that alone can block or act on a device.
static int find_section(Unit *unit, const Section *user, const Token *literal) {
    const char *path = find_path(unit, user, literal);
    if (!path)
        return NO_SECTION;
    struct stat status;
    if (stat(path, &status) != 0)
        return refuse_missing(unit, user, literal, path);
    if (!S_ISREG(status.st_mode))
        return refuse_file(unit, literal->span, path,
                           S_ISDIR(status.st_mode) ? "it is a directory"
                                                   : "it is not a regular file");
    FileIdentity identity = identity_of(&status);
    FOR_EACH (section, unit->sections)
        if (memcmp(&section->identity, &identity, sizeof identity) == 0)
            return (int)(section - unit->sections.items);
    return read_new_file(unit, literal->span, path, identity);
}

static int follow_use(Loader *loader, int user, const Token *word) {
    Unit *unit = loader->unit;
    if (loader->use_count < unit->uses.count)
        return unit->uses.items[loader->use_count++];
    if (unit->host.forbidden & CAPABILITY_FILES) {
        report_error(unit, word->span, "this script is not allowed to use files");
        return NO_SECTION;
    }
    if (!loader->use_count)
        identify_script(unit, &unit->sections.items[user]);
    int section = find_section(unit, &unit->sections.items[user], word + 1);
    APPEND(&unit->arena, unit->uses, section);
    loader->use_count++;
    return section;
}

static bool closes_cycle(Unit *unit, const Chain *chain, int section, Span span) {
    const Chain *first = chain;
    while (first && first->section != section)
        first = first->user;
    if (!first)
        return false;
    const char *story = unit->sections.items[section].path;
    for (; chain != first; chain = chain->user)
        story = arena_format(&unit->arena, "%s, which uses %s",
                             unit->sections.items[chain->section].path, story);
    report_error(unit, span, "a cycle of `use`: %s uses %s", unit->sections.items[section].path,
                 story);
    report_hint(unit, "move what the files need of each other into one that uses none of them");
    return true;
}

static bool ends_use(const Token *token) {
    return token->starts_line || token->kind == TOKEN_SEMICOLON || token->kind == TOKEN_END;
}

static bool has_use_form(const Token *word) {
    return is_word(word, "use") && word[1].kind == TOKEN_TEXT && !word[1].starts_line;
}

static bool begins_statement(const Token *tokens, const Token *token) {
    if (token == tokens)
        return true;
    TokenKind before = token[-1].kind;
    return before == TOKEN_SEMICOLON || before == TOKEN_CLOSE_CURLY ||
           (token->starts_line && before != TOKEN_DOUBLE_ARROW);
}

static const Token *lex_section(Loader *loader, const Section *section) {
    Unit *unit = loader->unit;
    const char *text = unit->source + section->span.start;
    size_t shebang = strncmp(text, "#!", 2) == 0 ? strcspn(text, "\n") : 0;
    int known_errors = unit->error_count;
    const Token *tokens = lex_script(unit, section->span.start + (uint32_t)shebang);
    loader->has_failed |= unit->error_count > known_errors;
    for (const Token *token = tokens; token->kind != TOKEN_END; token++) {
        if (++loader->token_count == TOKEN_LIMIT + 1) {
            report_error(unit, token->span,
                         "with its files the script has more than %d words, literals and symbols",
                         TOKEN_LIMIT);
            loader->has_failed = true;
        }
    }
    return tokens;
}

// It stops at the first error: later ones would often be the same, such as a missing directory.
static void load(Loader *loader, const Chain *chain) {
    Unit *unit = loader->unit;
    loader->last_section = chain->section;
    const Token *tokens = lex_section(loader, &unit->sections.items[chain->section]);
    for (const Token *token = tokens; token->kind != TOKEN_END && !loader->has_failed; token++) {
        if (token->kind == TOKEN_OPEN_CURLY)
            token += token->partner;
        if (!has_use_form(token) || !begins_statement(tokens, token) || !ends_use(token + 2))
            continue;
        int section = follow_use(loader, chain->section, token);
        if (section == NO_SECTION || closes_cycle(unit, chain, section, token[1].span))
            loader->has_failed = true;
        else if (section > loader->last_section)
            load(loader, &(Chain){section, chain});
    }
    APPEND(&unit->arena, loader->files, tokens);
}

TokenLists lex_with_used(Unit *unit, int section) {
    Loader loader = {.unit = unit};
    load(&loader, &(Chain){section, NULL});
    return loader.has_failed ? (TokenLists){0} : loader.files;
}

// use = "use" text
// After a faulty one no more is read, as each name of its file would be one more error.
bool parse_use(Parser *parser) {
    const Token *word = peek(parser);
    if (!is_word(word, "use"))
        return false;
    bool is_attempt = !is_own_name(parser, word) && begins_operand(parser, word + 1) &&
                      word[1].kind != TOKEN_OPEN_ROUND;
    if (!has_use_form(word) && !is_attempt)
        return false;
    const char *hint = "write `use \"prices.uro\"`: one file, by a path that is written out";
    advance(parser);
    if (parser->nesting > 0)
        fail_statement(parser, word->span, "`use` can stand only at the top level",
                       "move it out of the block, or add the `}` that is missing above");
    else if (!accept_token(parser, TOKEN_TEXT))
        fail_expecting(parser, "a path in quotes", hint);
    else if (!ends_use(peek(parser)))
        fail_expecting(parser, "the end of the statement", hint);
    parser->abandoned |= parser->failed;
    return true;
}

bool has_only_declarations(Parser *parser, const Syntax *file) {
    FOR_EACH (each, file->children) {
        SyntaxKind kind = (*each)->kind;
        if (kind == SYNTAX_FUNCTION || kind == SYNTAX_RECORD || kind == SYNTAX_ENUM ||
            kind == SYNTAX_ALIAS || kind == SYNTAX_INVALID ||
            (kind == SYNTAX_DECLARE && (*each)->is_constant))
            continue;
        report_error(parser->unit, (*each)->span,
                     "a used file can hold only functions, types and constants, but this is a "
                     "statement");
        report_hint(parser->unit, kind == SYNTAX_ASSIGN || kind == SYNTAX_DECLARE
                                      ? "write `const` before it, or move it into a function"
                                      : "move it into a function, or into the script");
        return false;
    }
    return true;
}
