// Each remark goes under the innermost loop or chain that its source lies in, and the rest go under
// their lines. One that was made twice, as for both versions of a loop, is shown once.
#include "ir/analysis/explain.h"

#include "frontend/evaluation.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Span span;
    const char *kind; // NULL for a line that is in no loop or chain
    int around;       // the topic that it lies in, or -1
    ARRAY(const Remark *) remarks;
} Topic;

typedef struct {
    Unit *unit;
    ARRAY(Topic) topics;
    ARRAY(char) text;
} Explainer;

static bool has_steps(const Node *list) {
    for (int i = 0; is_stream(list) && i < list->operands.count; i++)
        if (timing_of(list, i) == RUNS_AS_SOURCE && has_steps(operand(list, i)))
            return true;
    return list->kind == NODE_STEP;
}

// `is_part` says that the node feeds a chain that is a topic already.
static void find_topics(Explainer *explainer, const Node *node, bool is_part) {
    bool is_print = is_print_loop(node);
    bool is_loop = node->kind == NODE_WHILE || (node->kind == NODE_LOOP && !is_print);
    bool is_chain = is_print || node->kind == NODE_FOLD || has_steps(node);
    if (is_loop || (is_chain && !is_part))
        APPEND(&explainer->unit->arena, explainer->topics,
               (Topic){.span = node->span, .kind = is_loop ? "loop" : "chain"});
    for (int i = 0; i < node->operands.count; i++) {
        bool feeds = timing_of(node, i) == RUNS_AS_SOURCE || (is_step(node, STEP_ORDER) && i == 0);
        find_topics(explainer, operand(node, i), is_chain && feeds);
    }
}

// By their starts, and the outer one first.
static int compare_topics(const void *one, const void *other) {
    Span a = ((const Topic *)one)->span;
    Span b = ((const Topic *)other)->span;
    return a.start != b.start ? (a.start > b.start) - (a.start < b.start)
                              : (a.end < b.end) - (a.end > b.end);
}

static void sort_topics(Explainer *explainer) {
    if (explainer->topics.count)
        qsort(explainer->topics.items, (size_t)explainer->topics.count, sizeof(Topic),
              compare_topics);
}

// Searches outward from the topic `from`, which starts no later than the span.
static int topic_around(const Explainer *explainer, int from, Span span) {
    while (from >= 0 && explainer->topics.items[from].span.end < span.end)
        from = explainer->topics.items[from].around;
    return from;
}

static int last_topic_from(const Explainer *explainer, int count, uint32_t start) {
    int low = 0;
    while (low < count) {
        int middle = (low + count) / 2;
        if (explainer->topics.items[middle].span.start <= start)
            low = middle + 1;
        else
            count = middle;
    }
    return low - 1;
}

static void place_remarks(Explainer *explainer, const OptimisationLog *log) {
    Unit *unit = explainer->unit;
    int count = explainer->topics.count;
    for (int i = 0; i < count; i++)
        explainer->topics.items[i].around =
            topic_around(explainer, i - 1, explainer->topics.items[i].span);
    int *of_line = NEW_ARRAY(&unit->arena, int, unit->line_starts.count + 1); // the topic, plus 1
    FOR_EACH (remark, log->remarks) {
        Span span = remark->span;
        int topic = topic_around(explainer, last_topic_from(explainer, count, span.start), span);
        uint32_t line = (uint32_t)(unit_site(unit, span) >> 32);
        if (topic < 0 && (!line || remark->optimisation == OPTIMISATION_HOT_CODE))
            continue;
        if (topic < 0 && !of_line[line]) {
            APPEND(&unit->arena, explainer->topics, (Topic){.span = unit_line(unit, line)});
            of_line[line] = explainer->topics.count;
        }
        Topic *home = &explainer->topics.items[topic < 0 ? of_line[line] - 1 : topic];
        APPEND(&unit->arena, home->remarks, remark);
    }
}

static void put(Explainer *explainer, const char *text) {
    for (; *text; text++)
        APPEND(&explainer->unit->arena, explainer->text, *text);
}

static int compare_remarks(const void *one, const void *other) {
    const Remark *a = *(const Remark *const *)one;
    const Remark *b = *(const Remark *const *)other;
    if (a->optimisation != b->optimisation)
        return (int)a->optimisation - (int)b->optimisation;
    if (a->is_done != b->is_done)
        return b->is_done - a->is_done;
    int order = (a->line > b->line) - (a->line < b->line);
    return order ? order : strcmp(a->text, b->text);
}

static void put_remark(Explainer *explainer, const Remark *remark, Site topic) {
    Unit *unit = explainer->unit;
    Arena *arena = &unit->arena;
    const char *place = "";
    if (remark->line && remark->line != topic >> 32)
        place =
            arena_format(arena, "in %s, ",
                         name_line(unit, remark->span, unit_line(unit, (uint32_t)(topic >> 32))));
    put(explainer, arena_format(arena, "    %-4s%s: %s%s\n", remark->is_done ? "yes" : "no",
                                optimisation_names[remark->optimisation], place, remark->text));
}

static bool needs_no_loop(const Topic *topic) {
    FOR_EACH (remark, topic->remarks)
        if ((*remark)->is_done && (*remark)->optimisation == OPTIMISATION_REUSE &&
            (*remark)->span.start == topic->span.start)
            return true;
    return false;
}

static void put_topic(Explainer *explainer, Topic *topic) {
    Unit *unit = explainer->unit;
    if (!topic->kind)
        topic->span.start += (uint32_t)strspn(unit->source + topic->span.start, " \t");
    Site site = unit_site(unit, topic->span);
    FileLine place = unit_file_line(unit, (uint32_t)(site >> 32));
    put(explainer,
        arena_format(&unit->arena, "%s:%u:%u: %s %s\n", place.path, place.line, (unsigned)site,
                     topic->kind ? topic->kind : "line", quote_source(unit, topic->span)));
    const Remark **remarks = topic->remarks.items;
    int count = topic->remarks.count;
    if (count)
        qsort((void *)remarks, (size_t)count, sizeof *remarks, compare_remarks);
    if (topic->kind && !needs_no_loop(topic) &&
        (!count || remarks[0]->optimisation != OPTIMISATION_HOT_CODE))
        put_remark(explainer,
                   &(Remark){.optimisation = OPTIMISATION_HOT_CODE,
                             .text = "it is not compiled, as the script never reaches it"},
                   site);
    for (int i = 0; i < count; i++)
        if (i == 0 ||
            compare_remarks((const void *)&remarks[i - 1], (const void *)&remarks[i]) != 0)
            put_remark(explainer, remarks[i], site);
}

const char *explain_program(const OptimisationLog *log, const Program *program) {
    Explainer explainer = {.unit = log->unit};
    find_topics(&explainer, program->script, false);
    FOR_EACH (function, program->functions)
        if (!(*function)->is_kernel)
            find_topics(&explainer, (*function)->body, false);
    sort_topics(&explainer);
    place_remarks(&explainer, log);
    sort_topics(&explainer);
    FOR_EACH (topic, explainer.topics)
        put_topic(&explainer, topic);
    if (!explainer.topics.count)
        put(&explainer,
            arena_format(&log->unit->arena, "%s: no loop, no chain and nothing to optimise\n",
                         log->unit->path));
    APPEND(&log->unit->arena, explainer.text, '\0');
    return explainer.text.items;
}
