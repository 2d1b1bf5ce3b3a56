/* A spin lock whose unlock is too weak. Check it again with -DUNLOCK=memory_order_release. */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#ifndef UNLOCK
#define UNLOCK memory_order_relaxed
#endif

static atomic_int locked;
static int total;

static void *add_one(void *unused)
{
    while (atomic_exchange_explicit(&locked, 1, memory_order_acquire))
        ;
    total++;
    atomic_store_explicit(&locked, 0, UNLOCK);
    return unused;
}

int main(void)
{
    pthread_t first, second;

    pthread_create(&first, NULL, add_one, NULL);
    pthread_create(&second, NULL, add_one, NULL);
    pthread_join(first, NULL);
    pthread_join(second, NULL);
    assert(total == 2);
}
