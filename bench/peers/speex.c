/* speexdsp on mono audio at 16 kHz: `speex denoise|echo`. The unit is a sample.
 * The preprocessor takes frames of 20 ms, and the canceller frames of 16 ms and a tail of 256 ms.
 */
#include <speex/speex_echo.h>
#include <speex/speex_preprocess.h>
#include <string.h>

#include "slices.h"

enum { RATE = 16000, DENOISE_FRAME = 320, ECHO_FRAME = 256, TAIL = 4096, ECHO_DELAY = 160, LENGTH = 64000 };

static spx_int16_t far[LENGTH], microphone[LENGTH], output[DENOISE_FRAME];
static SpeexPreprocessState *preprocessor;
static SpeexEchoState *canceller;
static int position;

static void denoise(void) {
    memcpy(output, microphone + position, sizeof output);
    speex_preprocess_run(preprocessor, output);
    position = (position + DENOISE_FRAME) % LENGTH;
}

static void cancel(void) {
    speex_echo_cancellation(canceller, microphone + position, far + position, output);
    position = (position + ECHO_FRAME) % LENGTH;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: speex denoise|echo\n", stderr);
        return 2;
    }
    /* Four bursts of noise a second, and their echo over a faint hiss. */
    for (int n = 0; n < LENGTH; n++) far[n] = (drand48() - 0.5) * (n % (RATE / 4) < RATE / 6 ? 8000 : 400);
    for (int n = 0; n < LENGTH; n++) microphone[(n + ECHO_DELAY) % LENGTH] = far[n] / 2 + (drand48() - 0.5) * 30;
    if (strcmp(argv[1], "denoise") == 0) {
        preprocessor = speex_preprocess_state_init(DENOISE_FRAME, RATE);
        time_slices(denoise, DENOISE_FRAME);
    } else {
        int rate = RATE;
        canceller = speex_echo_state_init(ECHO_FRAME, TAIL);
        speex_echo_ctl(canceller, SPEEX_ECHO_SET_SAMPLING_RATE, &rate);
        time_slices(cancel, ECHO_FRAME);
    }
    return 0;
}
