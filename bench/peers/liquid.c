/* Times a round trip through liquid-dsp's firpfbch, at 16 taps a channel.
 *
 *   liquid CHANNELS SLICES SLICE_MS
 *
 * Prints nanoseconds a real sample, one line a slice. The input is complex, so each of its samples counts as two.
 */
#include <complex.h>
#include <liquid/liquid.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { HALF_TAPS_PER_CHANNEL = 8, STOPBAND_DB = 100, FRAMES_PER_CLOCK_READ = 64 };

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: liquid CHANNELS SLICES SLICE_MS\n", stderr);
        return 2;
    }
    int channels = atoi(argv[1]), slices = atoi(argv[2]);
    double slice_ns = 1e6 * atof(argv[3]);
    float complex noise[channels], bands[channels], output[channels];
    for (int n = 0; n < channels; n++) noise[n] = CMPLXF(drand48() - 0.5, drand48() - 0.5);
    firpfbch_crcf split = firpfbch_crcf_create_kaiser(LIQUID_ANALYZER, channels, HALF_TAPS_PER_CHANNEL, STOPBAND_DB);
    firpfbch_crcf join = firpfbch_crcf_create_kaiser(LIQUID_SYNTHESIZER, channels, HALF_TAPS_PER_CHANNEL, STOPBAND_DB);

    for (int slice = -1; slice < slices; slice++) { /* The first one only warms up. */
        double start = nanoseconds(), elapsed, frames = 0;
        do {
            for (int i = 0; i < FRAMES_PER_CLOCK_READ; i++) {
                firpfbch_crcf_analyzer_execute(split, noise, bands);
                firpfbch_crcf_synthesizer_execute(join, bands, output);
            }
            frames += FRAMES_PER_CLOCK_READ;
            elapsed = nanoseconds() - start;
        } while (elapsed < slice_ns);
        if (slice >= 0) printf("%f\n", elapsed / (2 * channels * frames));
    }
    firpfbch_crcf_destroy(split);
    firpfbch_crcf_destroy(join);
    return 0;
}
