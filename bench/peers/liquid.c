/* A round trip through liquid-dsp, at 16 taps a channel: `liquid firpfbch|firpfbch2 CHANNELS`.
 * The unit is a real sample. The input is complex, so each of its samples counts as two.
 */
#include <complex.h>
#include <liquid/liquid.h>
#include <string.h>

#include "slices.h"

enum { HALF_TAPS = 8, STOPBAND_DB = 100, MOST_CHANNELS = 4096 };

static float complex noise[MOST_CHANNELS], bands[MOST_CHANNELS], output[MOST_CHANNELS];
static firpfbch_crcf split, join;
static firpfbch2_crcf split2, join2;

static void critical(void) {
    firpfbch_crcf_analyzer_execute(split, noise, bands);
    firpfbch_crcf_synthesizer_execute(join, bands, output);
}

static void oversampled(void) {
    firpfbch2_crcf_execute(split2, noise, bands);
    firpfbch2_crcf_execute(join2, bands, output);
}

int main(int argc, char **argv) {
    int channels = argc == 3 ? atoi(argv[2]) : 0;
    if (channels < 2 || channels > MOST_CHANNELS) {
        fputs("usage: liquid firpfbch|firpfbch2 CHANNELS\n", stderr);
        return 2;
    }
    for (int n = 0; n < channels; n++) noise[n] = CMPLXF(drand48() - 0.5, drand48() - 0.5);
    if (strcmp(argv[1], "firpfbch") == 0) {
        split = firpfbch_crcf_create_kaiser(LIQUID_ANALYZER, channels, HALF_TAPS, STOPBAND_DB);
        join = firpfbch_crcf_create_kaiser(LIQUID_SYNTHESIZER, channels, HALF_TAPS, STOPBAND_DB);
        time_slices(critical, 2 * channels);
    } else { /* Its channels span the whole circle, and it takes half as many samples a frame. */
        split2 = firpfbch2_crcf_create_kaiser(LIQUID_ANALYZER, channels, HALF_TAPS / 2, STOPBAND_DB);
        join2 = firpfbch2_crcf_create_kaiser(LIQUID_SYNTHESIZER, channels, HALF_TAPS / 2, STOPBAND_DB);
        time_slices(oversampled, channels);
    }
    return 0;
}
