// The trash's own note comes first, then the journal's step, and then the rename.
#include "runtime/files/discard.h"

#include <fcntl.h>

#include "runtime/undo/journal.h"

int urt_check_removable(Command *command, const Place *place) {
    if (urt_place_holds_location(command, place))
        return REFUSED_LOCATION;
    return urt_place_holds_home(command, place) ? REFUSED_HOME : 0;
}

int urt_check_trash(Command *command, const Place *place) {
    int error = urt_check_removable(command, place);
    if (error || !command->plan)
        return error ? error : urt_trash_check(place->parent.directory, place->parent.name);
    if ((error = urt_place_check_writable(place)) || !place->planned->status.st_dev)
        return error;
    Parent origin;
    error = urt_parent_open(AT_FDCWD, string_view(place->planned->origin), &origin);
    if (!error)
        error = urt_trash_check(origin.directory, origin.name);
    urt_parent_close(&origin);
    // An undo may have planned to take it out of there.
    return error == TRASH_HOLDS_THE_ENTRY && command->temporary_name ? 0 : error;
}

int urt_discard_reserved(Command *command, const Place *place, const TrashReceipt *receipt) {
    Record step = {RECORD_TRASHED, identity_of(&place->status), .other = receipt->path};
    int64_t mark = urt_journal_mark(command);
    int error = urt_check_removable(command, place);
    if (!error)
        error = urt_journal_note(command, step, &place->parent, NULL);
    if (!error)
        error = urt_rename_without_replacing(place->parent.directory, place->parent.name, AT_FDCWD,
                                             receipt->path);
    if (error) {
        urt_journal_retract(command, mark);
        urt_trash_remove_note(receipt->path);
    }
    return error;
}

int urt_discard(Command *command, const Place *place, TrashReceipt *receipt) {
    int error =
        command->plan ? urt_check_trash(command, place) : urt_check_removable(command, place);
    if (error || command->plan)
        return error ? error : urt_plan_set(place->planned_parent, place->parent.name, NULL);
    TrashReceipt own;
    receipt = receipt ? receipt : &own;
    urt_hold_signals(command);
    error = urt_trash_reserve(place->parent.directory, place->parent.name, true, receipt);
    if (!error)
        error = urt_discard_reserved(command, place, receipt);
    urt_release_signals(command);
    return error;
}
