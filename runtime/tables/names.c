// The names of columns. A name is the title in lower case, with `_` for each run of characters that
// are neither letters nor digits. One that is taken gets a number, and no title gives `c1`, `c2`...
#include "runtime/tables/table.h"

#include <utf8proc.h>

#include "runtime/number/number.h"
#include "runtime/text/utf8.h"

static bool is_letter_or_digit(int32_t code) {
    utf8proc_category_t category =
        code < UTF8_STRAY ? utf8proc_category(code) : UTF8PROC_CATEGORY_CN;
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

// Some programs save `é` as an `e` and an accent, but a keyboard gives it as one character.
static Character composed_character(Text text, uint32_t at) {
    Character character = text_character(text, at);
    while (character.code < UTF8_STRAY && at + character.size < text.length) {
        Character next = text_character(text, at + character.size);
        utf8proc_int32_t pair[] = {character.code, next.code};
        if (next.size == 1 || next.code >= UTF8_STRAY ||
            utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) != 1)
            break;
        character.code = pair[0];
        character.size += next.size;
    }
    return character;
}

static Text name_for(Context *context, Text title) {
    Text name = TEXT_LITERAL("");
    bool is_in_run = false;
    for (uint32_t at = 0; at < title.length;) {
        Character character = composed_character(title, at);
        at += character.size;
        bool is_kept = is_letter_or_digit(character.code);
        utf8proc_uint8_t bytes[UTF8_MAX_SIZE];
        utf8proc_ssize_t size =
            utf8proc_encode_char(is_kept ? utf8proc_tolower(character.code) : '_', bytes);
        if (is_kept || !is_in_run)
            name = text_append_bytes(context, name, (const char *)bytes, (size_t)size);
        is_in_run = !is_kept;
    }
    return name;
}

uint32_t urt_title_hash(Text title) {
    uint32_t hash = title.length;
    for (uint32_t i = 0; i < title.length; i++)
        hash = hash * 0x01000193 + (unsigned char)title.bytes[i];
    return hash;
}

static uint32_t *name_hashes(const Survey *parent) {
    return parent->hashes + parent->capacity;
}

static int find_name(const Survey *parent, Text name) {
    uint32_t hash = urt_title_hash(name);
    for (int i = 0; i < parent->count; i++)
        if (name_hashes(parent)[i] == hash && text_equal(parent->columns[i]->name, name))
            return i;
    return -1;
}

static void make_room(Context *context, Table *table, Survey *parent) {
    Survey old = *parent;
    parent->capacity = old.capacity ? 2 * old.capacity : 8;
    parent->columns =
        (Survey **)urt_table_allocate(context, table, (size_t)parent->capacity * sizeof(Survey *));
    parent->hashes =
        urt_table_allocate(context, table, 2 * (size_t)parent->capacity * sizeof(uint32_t));
    for (int i = 0; i < old.count; i++) {
        parent->columns[i] = old.columns[i];
        parent->hashes[i] = old.hashes[i];
        name_hashes(parent)[i] = name_hashes(&old)[i];
    }
}

// The second `a` is `a_2`. After a few of those, the number is that of the column.
Text urt_name_to_try(Context *context, Text base, int64_t position, int64_t attempt) {
    enum { FEW = 10 };
    Text name = base.length ? text_retained(base)
                            : urt_integer_append(context, TEXT_LITERAL("c"), position + 1);
    if (attempt == 1)
        return name;
    return urt_integer_append(context, urt_text_append(context, name, TEXT_LITERAL("_")),
                              attempt < FEW ? attempt : position + 1 + attempt - FEW);
}

static Text free_name(Context *context, const Survey *parent, Text title) {
    Text base = name_for(context, title);
    for (int attempt = 1;; attempt++) {
        Text name = urt_name_to_try(context, base, parent->count, attempt);
        if (find_name(parent, name) < 0) {
            text_release(context, base);
            return name;
        }
        text_release(context, name);
    }
}

Survey *urt_add_column(Context *context, Table *table, Survey *parent, Text title) {
    check_interrupt(context);
    if (parent->count == parent->capacity)
        make_room(context, table, parent);
    Survey *column = urt_new_column(context, table);
    column->title = urt_table_keep(context, table, title);
    Text name = free_name(context, parent, title);
    column->name = urt_table_keep(context, table, name);
    text_release(context, name);
    parent->hashes[parent->count] = urt_title_hash(title);
    name_hashes(parent)[parent->count] = urt_title_hash(column->name);
    return parent->columns[parent->count++] = column;
}

int urt_find_title(const Survey *parent, Text title, int hint) {
    if (hint < parent->count && text_equal(parent->columns[hint]->title, title))
        return hint;
    uint32_t hash = urt_title_hash(title);
    for (int i = 0; i < parent->count; i++)
        if (parent->hashes[i] == hash && text_equal(parent->columns[i]->title, title))
            return i;
    return -1;
}

// 0 at the end.
static int32_t next_letter(Text text, uint32_t *at) {
    while (*at < text.length) {
        Character character = composed_character(text, *at);
        *at += character.size;
        if (is_letter_or_digit(character.code))
            return utf8proc_tolower(character.code);
    }
    return 0;
}

bool urt_names_are_alike(Text one, Text other) {
    uint32_t at = 0, other_at = 0;
    for (bool has_letters = false;; has_letters = true) {
        int32_t letter = next_letter(one, &at);
        if (letter != next_letter(other, &other_at))
            return false;
        if (!letter)
            return has_letters;
    }
}

int urt_find_column(const Survey *parent, Text field) {
    int found = find_name(parent, field);
    if (found < 0)
        found = urt_find_title(parent, field, 0);
    for (int i = 0; found < 0 && i < parent->count; i++)
        if (urt_names_are_alike(field, parent->columns[i]->name))
            found = i;
    return found;
}
