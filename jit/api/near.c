// The kernel maps new code among the shared libraries, terabytes from the main program. A CPU
// predicts a call of that reach more slowly, which can add half to the time of a short formula. So
// such code goes into a slot below the main program. ORC's default linker cannot be told where to
// put anything, and RuntimeDyld can.
#include "jit/api/near.h"

#include <llvm-c/Core.h>
#include <llvm-c/OrcEE.h>
#include <stdatomic.h>
#include <sys/auxv.h>
#include <sys/mman.h>

// The first half of a slot is for code and constants, and the second for what may be written. With
// its stubs and padding, an object takes less than twice its length.
enum { HALF = 32 << 10, SLOT = 2 * HALF, LARGEST_OBJECT = HALF / 2 };

enum { SLOT_COUNT = 4096, TRIES = 8, NEAR = 1 << 30 };

void *reserve_near(const uro_script *script, Output object, const void *caller) {
    static atomic_uint next_slot;
    uintptr_t program = getauxval(AT_PHDR);
    // A program at a fixed address lies too low to have room below it.
    if (program <= UINT32_MAX || (uintptr_t)caller - program > NEAR ||
        object.length > LARGEST_OBJECT || script->observers.is_debugged ||
        script->observers.is_profiled)
        return NULL;
    for (int i = 0; i < TRIES; i++) {
        void *wanted = (void *)((program / SLOT - 1 - next_slot++ % SLOT_COUNT) * SLOT);
        void *room = mmap(wanted, SLOT, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (room == wanted)
            return room;
        if (room != MAP_FAILED)
            free_near(room);
    }
    return NULL;
}

void free_near(void *room) {
    if (room)
        munmap(room, SLOT);
}

typedef struct {
    uint8_t *room;
    size_t used[2]; // of each half
} Placement;

static uint8_t *place(Placement *placement, size_t half, size_t size, size_t alignment) {
    size_t start = (placement->used[half] + alignment - 1) / alignment * alignment;
    if (start + size > HALF)
        return NULL;
    placement->used[half] = start + size;
    return placement->room + half * HALF + start;
}

static uint8_t *place_code(void *placement, uintptr_t size, unsigned alignment, unsigned section,
                           const char *name) {
    enum { CACHE_LINE = 64 };
    (void)section, (void)name;
    return place(placement, 0, size, alignment > CACHE_LINE ? alignment : CACHE_LINE);
}

static uint8_t *place_data(void *placement, uintptr_t size, unsigned alignment, unsigned section,
                           const char *name, LLVMBool is_constant) {
    (void)section, (void)name;
    return place(placement, !is_constant, size, alignment ? alignment : 1);
}

static LLVMBool protect(void *placement, char **complaint) {
    if (mprotect(((Placement *)placement)->room, HALF, PROT_READ | PROT_EXEC) == 0)
        return false;
    *complaint = LLVMCreateMessage("cannot make memory executable");
    return true;
}

static void *share(void *placement) {
    return placement;
}

// The room outlasts the linker.
static void keep(void *placement) {
    (void)placement;
}

static LLVMOrcObjectLayerRef create_linker(void *placement, LLVMOrcExecutionSessionRef session,
                                           const char *triple) {
    (void)triple;
    return LLVMOrcCreateRTDyldObjectLinkingLayerWithMCJITMemoryManagerLikeCallbacks(
        session, placement, share, keep, place_code, place_data, protect, keep);
}

void *load_near(uro_script *script, Output object, const char *symbol, void *room) {
    return load_apart(script, object, symbol, create_linker, &(Placement){.room = room});
}
