// Turns a script as it was saved into valid UTF-8 with LF line ends, and offsets into lines and
// columns of files. What cannot be decoded becomes U+FFFD, so that the error can still show its
// line.
#include "frontend/unit.h"

#include <string.h>
#include <utf8proc.h>

enum { MARK_SPACING = 64, UNDECODABLE = -1, CONTROL_Z = 0x1A, REPLACEMENT_CHARACTER = 0xFFFD };

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

typedef struct {
    const uint8_t *next;
    const uint8_t *end;
    Encoding encoding;
} Decoder;

static bool skip_prefix(Decoder *decoder, const char *prefix, size_t length) {
    if ((size_t)(decoder->end - decoder->next) < length ||
        memcmp(decoder->next, prefix, length) != 0)
        return false;
    decoder->next += length;
    return true;
}

static int32_t decode_utf8(Decoder *decoder) {
    if (*decoder->next < 0x80)
        return *decoder->next++;
    int32_t code;
    utf8proc_ssize_t length = utf8proc_iterate(decoder->next, decoder->end - decoder->next, &code);
    decoder->next += length > 0 ? length : 1;
    return length > 0 ? code : UNDECODABLE;
}

static int32_t read_utf16_unit(Decoder *decoder) {
    const uint8_t *bytes = decoder->next;
    if (decoder->end - bytes < 2) {
        decoder->next = decoder->end;
        return UNDECODABLE;
    }
    decoder->next += 2;
    return decoder->encoding == ENCODING_UTF16_BIG ? bytes[0] << 8 | bytes[1]
                                                   : bytes[1] << 8 | bytes[0];
}

static int32_t decode_utf16(Decoder *decoder) {
    int32_t high = read_utf16_unit(decoder);
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    Decoder ahead = *decoder;
    int32_t low = read_utf16_unit(&ahead);
    if (high > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
        return UNDECODABLE;
    *decoder = ahead;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

// `decoder` stands at the bytes that gave `code`.
static void report_undecodable(Unit *unit, const Decoder *decoder, int32_t code, uint32_t offset) {
    Span span = {offset, offset + 3};
    int line = (int)unit_file_line(unit, (uint32_t)unit->line_starts.count).line;
    if (code == 0)
        report_error(unit, span,
                     "line %d holds a zero byte: this is a binary file, or UTF-16 without a "
                     "byte-order mark",
                     line);
    else if (decoder->encoding == ENCODING_UTF8)
        report_error(unit, span,
                     "line %d is not valid UTF-8: the byte 0x%02X comes from another encoding, "
                     "such as Windows-1252",
                     line, *decoder->next);
    else
        report_error(unit, span, "line %d is not valid UTF-16: half of a character is missing",
                     line);
    report_hint(unit, "save the script as UTF-8");
}

static Section *last_section(const Unit *unit) {
    return &unit->sections.items[unit->sections.count - 1];
}

// Returns the source, with room for `length` more bytes and a terminator.
static char *make_room(Unit *unit, size_t length) {
    size_t needed = unit->source_length + length + 1;
    if (needed > unit->source_capacity) {
        unit->source_capacity = (uint32_t)needed + unit->source_length;
        char *grown = arena_allocate(&unit->arena, unit->source_capacity);
        unit->source = unit->source ? memcpy(grown, unit->source, unit->source_length) : grown;
    }
    return (char *)unit->source;
}

static bool decode(Unit *unit, Decoder decoder) {
    // No byte of input gives more than three of output.
    uint8_t *source = (uint8_t *)make_room(unit, (size_t)(decoder.end - decoder.next) * 3);
    uint32_t length = unit->source_length;
    bool valid = true;
    int32_t previous = 0;
    while (decoder.next < decoder.end) {
        Decoder before = decoder;
        int32_t code =
            decoder.encoding == ENCODING_UTF8 ? decode_utf8(&decoder) : decode_utf16(&decoder);
        if (code == CONTROL_Z && decoder.next == decoder.end) // how DOS programs end a file
            break;
        if (code == UNDECODABLE || code == 0) {
            if (valid)
                report_undecodable(unit, &before, code, length);
            valid = false;
            code = REPLACEMENT_CHARACTER;
        }
        if (code != '\r' && code != '\n') {
            length += (uint32_t)utf8proc_encode_char(code, source + length);
        } else if (code == '\r' || previous != '\r') {
            source[length++] = '\n';
            APPEND(&unit->arena, unit->line_starts, length);
        }
        previous = code;
    }
    unit->source_length = length;
    return valid;
}

static uint32_t count_characters(const Unit *unit, uint32_t start, uint32_t end) {
    uint32_t count = 0;
    for (uint32_t offset = start; offset < end; offset++)
        count += (unit->source[offset] & 0xC0) != 0x80;
    return count;
}

// The marks let a column be found without walking its line, which may be the whole script.
static void place_marks(Unit *unit) {
    if (!unit->character_marks.count)
        APPEND(&unit->arena, unit->character_marks, 0);
    for (uint32_t mark = (uint32_t)unit->character_marks.count;
         mark <= unit->source_length / MARK_SPACING; mark++)
        APPEND(&unit->arena, unit->character_marks,
               unit->character_marks.items[mark - 1] +
                   count_characters(unit, (mark - 1) * MARK_SPACING, mark * MARK_SPACING));
}

static void begin_section(Unit *unit, Section section) {
    make_room(unit, 1);
    if (unit->sections.count) {
        section.saved_total += last_section(unit)->saved_total;
        ((char *)unit->source)[unit->source_length++] = '\0';
    }
    section.span.start = section.span.end = unit->source_length;
    section.first_line = (uint32_t)unit->line_starts.count + 1;
    APPEND(&unit->arena, unit->sections, section);
    if (section.kind != SECTION_PRELUDE)
        APPEND(&unit->arena, unit->line_starts, unit->source_length);
}

static void end_section(Unit *unit) {
    make_room(unit, 0)[unit->source_length] = '\0';
    last_section(unit)->span.end = unit->source_length;
    place_marks(unit);
}

static bool read_bytes(Unit *unit, const uint8_t *bytes, size_t length) {
    Span start = last_section(unit)->span;
    if (last_section(unit)->saved_total > SOURCE_LIMIT) {
        report_error(unit, start, "the script is larger than %d MB", SOURCE_LIMIT >> 20);
        report_hint(unit, "keep data in a file of its own, and read it with `lines(path)`");
        return false;
    }
    Decoder decoder = {bytes, bytes + length, ENCODING_UTF8};
    if (skip_prefix(&decoder, "\xFF\xFE\0\0", 4) || skip_prefix(&decoder, "\0\0\xFE\xFF", 4)) {
        report_error(unit, start, "line 1 begins with the byte-order mark of UTF-32");
        report_hint(unit, "save the script as UTF-8");
        return false;
    }
    if (skip_prefix(&decoder, "\xFF\xFE", 2))
        decoder.encoding = ENCODING_UTF16_LITTLE;
    else if (skip_prefix(&decoder, "\xFE\xFF", 2))
        decoder.encoding = ENCODING_UTF16_BIG;
    else
        skip_prefix(&decoder, "\xEF\xBB\xBF", 3);
    return decode(unit, decoder);
}

static bool read_section(Unit *unit, Section section, const char *bytes, size_t length) {
    section.saved_total = length;
    begin_section(unit, section);
    bool valid = length == 0 || read_bytes(unit, (const uint8_t *)bytes, length);
    end_section(unit);
    return valid;
}

// The lines of a session are numbered through its entries.
static uint32_t count_script_lines(const Unit *unit) {
    uint32_t next = (uint32_t)unit->line_starts.count + 1;
    for (int i = unit->sections.count - 1; i >= 0; i--) {
        const Section *section = &unit->sections.items[i];
        if (section->kind == SECTION_SCRIPT)
            return section->lines_before + next - section->first_line;
        next = section->first_line;
    }
    return 0;
}

bool unit_read_source(Unit *unit, const char *path, const char *bytes, size_t length) {
    unit->path = arena_copy_text(&unit->arena, path, strlen(path));
    Section section = {
        .kind = SECTION_SCRIPT, .path = unit->path, .lines_before = count_script_lines(unit)};
    return read_section(unit, section, bytes, length);
}

bool unit_read_used(Unit *unit, Section section, const char *bytes, size_t length) {
    section.kind = SECTION_USED;
    return read_section(unit, section, bytes, length);
}

void unit_add_prelude(Unit *unit) {
    size_t length = strlen(unit->host.prelude);
    begin_section(unit, (Section){.kind = SECTION_PRELUDE, .path = unit->path});
    memcpy(make_room(unit, length) + unit->source_length, unit->host.prelude, length + 1);
    unit->source_length += (uint32_t)length;
    end_section(unit);
}

void unit_keep_sections(Unit *unit, int count) {
    if (count == unit->sections.count)
        return;
    unit->line_starts.count = (int)unit->sections.items[count].first_line - 1;
    unit->sections.count = count;
    unit->source_length = count ? last_section(unit)->span.end : 0;
    unit->character_marks.count = (int)unit->source_length / MARK_SPACING + 1;
}

const Section *unit_section(const Unit *unit, Span span) {
    int low = 0;
    for (int high = unit->sections.count; high - low > 1;) {
        int middle = low + (high - low) / 2;
        if (unit->sections.items[middle].span.start <= span.start)
            low = middle;
        else
            high = middle;
    }
    return &unit->sections.items[low];
}

static uint32_t characters_before(const Unit *unit, uint32_t offset) {
    uint32_t mark = offset / MARK_SPACING;
    return unit->character_marks.items[mark] + count_characters(unit, mark * MARK_SPACING, offset);
}

Site unit_site(const Unit *unit, Span span) {
    if (span.start > unit->source_length || unit_section(unit, span)->kind == SECTION_PRELUDE)
        return 0;
    const uint32_t *starts = unit->line_starts.items;
    int low = 0;
    for (int high = unit->line_starts.count; high - low > 1;) {
        int middle = low + (high - low) / 2;
        if (starts[middle] <= span.start)
            low = middle;
        else
            high = middle;
    }
    uint32_t column = characters_before(unit, span.start) - characters_before(unit, starts[low]);
    return (Site)(low + 1) << 32 | (column + 1);
}

Span unit_line(const Unit *unit, uint32_t line) {
    uint32_t count = (uint32_t)unit->line_starts.count;
    if (line == 0 || line > count)
        return (Span){unit->source_length, unit->source_length};
    uint32_t start = unit->line_starts.items[line - 1];
    return (Span){start, start + (uint32_t)strcspn(unit->source + start, "\n")};
}

FileLine unit_file_line(const Unit *unit, uint32_t line) {
    if (line == 0 || line > (uint32_t)unit->line_starts.count)
        return (FileLine){unit->path, line};
    const Section *section = unit_section(unit, (Span){.start = unit->line_starts.items[line - 1]});
    return (FileLine){section->path, section->lines_before + line - section->first_line + 1};
}

const char *name_line(Unit *unit, Span span, Span from) {
    FileLine place = unit_file_line(unit, (uint32_t)(unit_site(unit, span) >> 32));
    bool is_elsewhere = strcmp(place.path, unit_section(unit, from)->path) != 0;
    return arena_format(&unit->arena, "line %u%s%s", place.line, is_elsewhere ? " of " : "",
                        is_elsewhere ? place.path : "");
}
