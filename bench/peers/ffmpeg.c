/* FFmpeg's 32-band MPEG synthesis, with the assembly that it picks for this processor. The unit is a sample.
 * libavcodec does not export it, so this declares it as FFmpeg 5 to 7 define it, and links the static library.
 */
#include <stddef.h>

#include "slices.h"

extern float ff_mpa_synth_window_float[];
void ff_mpa_synth_init_float(void);
void ff_mpadsp_init(void *functions);
void ff_mpa_synth_filter_float(void *functions, float *ring, int *position, float *window, int *dither, float *audio,
                               ptrdiff_t step, float *bands);

enum { BANDS = 32 };

static void *functions[64];
static _Alignas(64) float ring[32 * BANDS], frame[BANDS], audio[BANDS];
static int position, dither;

static void synthesize(void) {
    ff_mpa_synth_filter_float(functions, ring, &position, ff_mpa_synth_window_float, &dither, audio, 1, frame);
}

int main(void) {
    ff_mpa_synth_init_float();
    ff_mpadsp_init(functions);
    for (int k = 0; k < BANDS; k++) frame[k] = drand48() - 0.5;
    time_slices(synthesize, BANDS);
    return 0;
}
