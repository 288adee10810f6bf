#include "frontend/row_type.h"

#include "runtime/tables/survey.h"
#include "runtime/text/text.h"

static bool has_columns(const RowType *row, Columns columns, RowOrigin origin) {
    if (!row || row->is_settled || row->origin != origin || row->columns.count != columns.count)
        return false;
    for (int i = 0; i < columns.count; i++) {
        const Column *one = &row->columns.items[i], *other = &columns.items[i];
        if (one->name != other->name || one->type != other->type || one->cell != other->cell ||
            strcmp(one->title, other->title) != 0)
            return false;
    }
    return true;
}

const Type *row_type(Unit *unit, Types *types, Columns columns, RowOrigin origin) {
    FOR_EACH (known, types->all)
        if (has_columns((*known)->row, columns, origin))
            return *known;
    Type *type = declared_type(types, TYPE_RECORD, "Row");
    type->may_borrow = true;
    type->row = NEW(types->arena, RowType);
    *type->row = (RowType){.columns = columns, .origin = origin};
    FOR_EACH (column, columns)
        APPEND(types->arena, type->parts,
               (TypePart){.type = column->type, .name = column->name, .column = column});
    APPEND(types->arena, type->parts,
           (TypePart){.type = simple_type(types, TYPE_SOURCE),
                      .name = intern(unit, "<source>", strlen("<source>"))});
    return type;
}

static Text text_of(const char *string) {
    return text_view(string, strlen(string));
}

int find_column(const Type *record, const char *name) {
    for (int i = 0; i < record->parts.count; i++)
        if (strcmp(record->parts.items[i].name->text, name) == 0)
            return i;
    for (int i = 0; i < record->parts.count; i++) {
        const TypePart *part = &record->parts.items[i];
        if (part->column && urt_names_are_alike(text_of(part->name->text), text_of(name)))
            return i;
    }
    return -1;
}
