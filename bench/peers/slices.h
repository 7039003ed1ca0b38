/* The timing loop of the native peers. A peer prints nanoseconds a unit of work, one line for each slice of time. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SLICES = 40, SLICE_NS = 20000000, STEPS_PER_CLOCK_READ = 64 };

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * now.tv_sec + now.tv_nsec;
}

static inline void time_slices(void (*step)(void), double units_per_step) {
    for (int slice = -1; slice < SLICES; slice++) { /* The first one only warms up. */
        double start = nanoseconds(), elapsed, steps = 0;
        do {
            for (int i = 0; i < STEPS_PER_CLOCK_READ; i++) step();
            steps += STEPS_PER_CLOCK_READ;
            elapsed = nanoseconds() - start;
        } while (elapsed < SLICE_NS);
        if (slice >= 0) printf("%f\n", elapsed / (units_per_step * steps));
    }
}
