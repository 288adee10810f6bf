// One script on its way through the compiler: its text, its names and what was found wrong with it.
#ifndef URO_FRONTEND_UNIT_H
#define URO_FRONTEND_UNIT_H

#include "frontend/arena.h"
#include "frontend/host.h"
#include "runtime/core/settings.h"

// Byte offsets into the decoded source. A diagnostic points at `start` and underlines up to `end`.
typedef struct {
    uint32_t start;
    uint32_t end;
} Span;

// An interned word: one spelling has one Name, so names compare by address.
typedef struct Name Name;
struct Name {
    const char *text;
    const Name *folded; // in lower case, for the words that ignore case
    int id;             // counts up from 0, for tables indexed by name
};

enum {
    SOURCE_LIMIT = 16 << 20, // in bytes
    TOKEN_LIMIT = 2000000,
    USED_FILE_LIMIT = 1000,
    OPERATION_LIMIT = 300000, // nodes of the typed tree, which bound the work that LLVM is given
    TYPE_DEPTH_LIMIT = 256,
    DIAGNOSTIC_LIMIT = 20, // of each severity; later ones are dropped
};

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

typedef struct {
    Severity severity;
    Span span;
    const char *message;
    const char *hint; // NULL if there is none
} Diagnostic;

// Tells one file from another, and from itself after a change. All zeros is no file.
typedef struct {
    uint64_t device, inode, size;
    int64_t seconds, nanoseconds;
} FileIdentity;

// The script or one entry of a session, the host's prelude, or a used file.
typedef enum { SECTION_SCRIPT, SECTION_PRELUDE, SECTION_USED } SectionKind;

typedef struct {
    SectionKind kind;
    const char *path;      // as diagnostics give it
    const char *real_path; // without links; NULL unless it is known to be a file
    FileIdentity identity;
    Span span;             // a terminator follows
    uint32_t first_line;   // among those of the unit; the prelude has no lines
    uint32_t lines_before; // in the earlier entries of a session
    size_t saved_total;    // the bytes of this section and of those before it, as they were saved
} Section;

// The sections lie one after another in `source`, and the unit numbers its lines through all of
// them. So a Span or a Site tells its file too.
typedef struct {
    Arena arena;
    const char *path;
    const char *source; // UTF-8 with LF line ends, terminated
    uint32_t source_length;
    uint32_t source_capacity;
    ARRAY(Section) sections;
    ARRAY(int)
    uses; // the section that each `use` led to. A second parse follows these, not the disk
    HostSettings host;
    ARRAY(uint32_t) line_starts;
    ARRAY(uint32_t) character_marks; // the number of characters before evenly spaced offsets
    Name **name_table;
    int name_table_size;
    int name_count;
    ARRAY(Diagnostic) diagnostics;
    int error_count;
    bool has_templates;
    bool last_report_dropped; // so its hint is dropped too

    // What the checker has learnt from outside the source. A second check takes the same tables.
    ARRAY(struct SampledTable *) tables;
    ARRAY(SampledPipe) pipes;
    ARRAY(const char *) findings; // all of it that the code depends on
} Unit;

// Decodes a script as it was saved into a new section of `unit`, which starts as all zeros but for
// `arena.out_of_memory`. Returns false after reporting why it cannot.
bool unit_read_source(Unit *unit, const char *path, const char *bytes, size_t length);
// The same for a used file, of which `section` has the paths and the identity.
bool unit_read_used(Unit *unit, Section section, const char *bytes, size_t length);
void unit_add_prelude(Unit *unit);
// Forgets all but the first `count` sections.
void unit_keep_sections(Unit *unit, int count);

const Section *unit_section(const Unit *unit, Span span);

// Has the unit's line, which is not what to show a user. 0 for a span in the prelude.
Site unit_site(const Unit *unit, Span span);

// The unit's line with this number, from 1, without its line end.
Span unit_line(const Unit *unit, uint32_t line);

typedef struct {
    const char *path;
    uint32_t line;
} FileLine;

// Where one of the unit's lines is. Line 0 is line 0 of the script.
FileLine unit_file_line(const Unit *unit, uint32_t line);

// "line 3" for a message about the place `from`, or "line 3 of a.uro" if that is in another file.
const char *name_line(Unit *unit, Span span, Span from);

const Name *intern(Unit *unit, const char *bytes, size_t length);

__attribute__((format(printf, 3, 4))) void report_error(Unit *unit, Span span, const char *format,
                                                        ...);
__attribute__((format(printf, 3, 4))) void report_warning(Unit *unit, Span span, const char *format,
                                                          ...);

// Adds a hint to the diagnostic that was reported last.
__attribute__((format(printf, 2, 3))) void report_hint(Unit *unit, const char *format, ...);

#endif
