#include "runtime/host/spot.h"

int64_t urt_spot_turn(Context *context, void *block, int64_t depth, Spot *spot) {
    RestOfLoop *rest = (RestOfLoop *)spot->watcher->notice(spot->watcher, spot);
    return rest ? rest(context, block, depth) : LOOP_GOES_ON;
}

void *urt_spot_call(Spot *spot) {
    return spot->watcher->notice(spot->watcher, spot);
}
