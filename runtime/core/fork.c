// One lock guards all of this. The forking thread holds it from before the fork until after.
#include "runtime/core/fork.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t change = PTHREAD_COND_INITIALIZER;
static int holder_count, fork_count;
static Heirloom heirlooms = {.previous = &heirlooms, .next = &heirlooms}; // a ring

static void before_fork(void) {
    pthread_mutex_lock(&lock);
    fork_count++;
    while (holder_count)
        pthread_cond_wait(&change, &lock);
}

static void in_parent(void) {
    fork_count--;
    pthread_cond_broadcast(&change);
    pthread_mutex_unlock(&lock);
}

static void in_child(void) {
    fork_count = 0;
    change = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    for (Heirloom *each = heirlooms.next; each != &heirlooms; each = each->next)
        each->renew(each->owner);
    pthread_mutex_unlock(&lock);
}

static void install_handlers(void) {
    pthread_atfork(before_fork, in_parent, in_child);
}

void urt_lock_process(void) {
    static pthread_once_t installed = PTHREAD_ONCE_INIT;
    pthread_once(&installed, install_handlers);
    pthread_mutex_lock(&lock);
}

void urt_unlock_process(void) {
    pthread_mutex_unlock(&lock);
}

void urt_hold_forks(void) {
    urt_lock_process();
    while (fork_count)
        pthread_cond_wait(&change, &lock);
    holder_count++;
    urt_unlock_process();
}

void urt_allow_forks(void) {
    urt_lock_process();
    if (--holder_count == 0)
        pthread_cond_broadcast(&change);
    urt_unlock_process();
}

void urt_add_heirloom(Heirloom *heirloom, void (*renew)(void *owner), void *owner) {
    urt_lock_process();
    *heirloom = (Heirloom){renew, owner, heirlooms.previous, &heirlooms};
    heirloom->previous->next = heirlooms.previous = heirloom;
    urt_unlock_process();
}

void urt_remove_heirloom(Heirloom *heirloom) {
    urt_lock_process();
    heirloom->previous->next = heirloom->next;
    heirloom->next->previous = heirloom->previous;
    urt_unlock_process();
}
