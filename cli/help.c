// Help by name. The forms of a built-in come from the compiler's own table, and its example from
// help_examples.def. Commands, statements and list operations are in help_topics.def.
#include "cli/help.h"

#include "cli/report.h"
#include "cli/suggest.h"

#include <stdio.h>
#include <strings.h>

typedef struct {
    const char *names; // with `/` between them, as in the table of built-ins
    const char *form;
    const char *meaning;
    const char *example;
} Topic;

typedef struct {
    const char *name; // the first of a built-in's
    const char *code;
} Example;

static const Topic topics[] = {
#include "cli/help_topics.def"
    {0},
};

static const Example examples[] = {
#include "cli/help_examples.def"
    {0},
};

// Moves the next of `*names` to `name`, without the marks of a field or an operator.
static bool take_name(const char **names, char name[NAME_SIZE]) {
    const char *start = *names;
    if (!*start)
        return false;
    bool is_operator = strncmp(start, "operator ", strlen("operator ")) == 0;
    const char *end = is_operator ? start + strlen(start) : strchrnul(start, '/');
    *names = end + (*end == '/');
    bool is_field = start[0] == '.' && start[1] != '.';
    start += is_operator ? strlen("operator ") : is_field;
    end -= is_field && end[-1] == '=';
    snprintf(name, NAME_SIZE, "%.*s", (int)(end - start), start);
    return true;
}

static bool has_name(const char *names, const char *wanted) {
    for (char name[NAME_SIZE]; take_name(&names, name);)
        if (strcasecmp(name, wanted) == 0)
            return true;
    return false;
}

void visit_help_names(void (*visit)(void *data, const char *name), void *data) {
    char name[NAME_SIZE];
    uro_builtin builtin;
    for (size_t i = 0; uro_builtin_at(i, &builtin); i++)
        while (take_name(&builtin.names, name))
            visit(data, name);
    for (const Topic *topic = topics; topic->names; topic++)
        for (const char *names = topic->names; take_name(&names, name);)
            visit(data, name);
}

static void print_code(const char *code) {
    printf("    $ uro -e '%s'\n", code);
}

static bool print_topics(const char *name) {
    bool found = false;
    for (const Topic *topic = topics; topic->names; topic++) {
        if (!has_name(topic->names, name))
            continue;
        printf("%s\n    %s\n", topic->form, topic->meaning);
        if (strncmp(topic->form, "uro", strlen("uro")) == 0 || strstr(topic->example, "; uro "))
            printf("    $ %s\n", topic->example);
        else
            print_code(topic->example);
        found = true;
    }
    return found;
}

static bool print_builtins(const char *name) {
    char first[NAME_SIZE] = "";
    uro_builtin builtin;
    for (size_t i = 0; uro_builtin_at(i, &builtin); i++) {
        if (!has_name(builtin.names, name))
            continue;
        const char *others = builtin.names;
        take_name(&others, first);
        int length = (int)(others - builtin.names) - (*others != '\0');
        printf("%.*s%s\n    %s", length, builtin.names, builtin.signature, builtin.help);
        if (*others)
            printf(" Also: %s.", others);
        putchar('\n');
    }
    for (const Example *example = examples; example->name; example++)
        if (strcmp(example->name, first) == 0)
            print_code(example->code);
    return first[0];
}

typedef struct {
    int column;
} Listing;

static void list_word(Listing *listing, const char *word) {
    enum { WIDTH = 78 };
    if (listing->column + (int)strlen(word) > WIDTH)
        listing->column = printf("\n ") - 1;
    listing->column += printf(" %s", word);
}

static bool is_first_of_its_name(size_t index, const char *name) {
    uro_builtin earlier;
    for (size_t i = 0; i < index && uro_builtin_at(i, &earlier); i++)
        if (has_name(earlier.names, name))
            return false;
    return true;
}

static void print_names(void) {
    char name[NAME_SIZE];
    Listing listing = {printf("Commands and the language:")};
    for (const Topic *topic = topics; topic->names; topic++)
        for (const char *names = topic->names; take_name(&names, name);)
            list_word(&listing, name);
    const char *heading = "";
    uro_builtin builtin;
    for (size_t i = 0; uro_builtin_at(i, &builtin); i++) {
        if (!take_name(&builtin.names, name) || !is_first_of_its_name(i, name))
            continue;
        if (strcmp(heading, builtin.topic) != 0)
            listing.column = printf("\n%s:", builtin.topic) - 1;
        heading = builtin.topic;
        list_word(&listing, name);
    }
    putchar('\n');
}

static void consider(void *suggestion, const char *name) {
    consider_word(suggestion, name);
}

bool print_help(const char *name) {
    if (strcmp(name, "names") == 0) {
        print_names();
        return true;
    }
    const char *word = name + (name[0] == '.' && name[1] != '.');
    bool is_topic = print_topics(word);
    if (print_builtins(word) || is_topic)
        return true;
    report_failure("there is no help on `%s`", name);
    Suggestion suggestion = start_suggestion(word);
    visit_help_names(consider, &suggestion);
    if (!print_suggestion(&suggestion))
        report_advice("`help names` lists all that there is help on");
    return false;
}
