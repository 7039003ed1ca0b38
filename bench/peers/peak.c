/* The core's peak: independent chains of fused multiply-adds on its widest vectors.
 * `peak COUNT` makes the unit that many of them.
 */
#include "slices.h"

#if defined __AVX512F__
enum { LANES = 16 };
#elif defined __AVX__
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { CHAINS = 12, LINKS = 256 };

typedef float vector __attribute__((vector_size(4 * LANES)));

static volatile float factor = 0.5f;
static volatile vector kept[CHAINS];

static void chains(void) {
    vector sums[CHAINS], by = factor - (vector){0};
#pragma GCC unroll 12
    for (int c = 0; c < CHAINS; c++) sums[c] = kept[c];
    for (int link = 0; link < LINKS; link++) {
#pragma GCC unroll 12
        for (int c = 0; c < CHAINS; c++) sums[c] = sums[c] * by + by;
    }
#pragma GCC unroll 12
    for (int c = 0; c < CHAINS; c++) kept[c] = sums[c];
}

int main(int argc, char **argv) {
    time_slices(chains, LANES * CHAINS * LINKS / (argc > 1 ? atof(argv[1]) : 1));
    return 0;
}
