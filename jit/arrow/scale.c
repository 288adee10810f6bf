// Chooses the scale of a Number result. It follows from the expression and the columns' formats and
// never from their values, so all chunks of a table get the same.
//
// The exact scale can leave no room before the point: two decimal(38,18) columns multiply to 36
// places, nearly always zeros. So more than MOST_PLACES are kept only if the columns' declared
// digits, put through the same sums as their places, fit a decimal128.
#include "jit/arrow/batch.h"

enum { DEFAULT_SCALE = 18, MOST_PLACES = 26 };

int choose_result_scale(Arena *arena, const Program *program, const ColumnFormat *formats) {
    int count = program->expression->parameters.count;
    int *scales = NEW_ARRAY(arena, int, count);
    int *digits = NEW_ARRAY(arena, int, count);
    int widest = DEFAULT_SCALE;
    for (int i = 0; i < count; i++) {
        scales[i] = formats[i].scale;
        digits[i] = formats[i].precision;
        widest = scales[i] > widest ? scales[i] : widest;
    }
    int exact = scale_of_result(arena, program, scales);
    if (exact == SCALE_UNKNOWN)
        return DEFAULT_SCALE;
    if (exact <= MOST_PLACES || scale_of_result(arena, program, digits) != SCALE_UNKNOWN)
        return exact;
    return widest < MOST_PLACES ? widest : MOST_PLACES;
}
