/* Runs WebRTC's audio processing on raw mono floats at 16 kHz: `webrtc MICROPHONE OUTPUT [FAR_END]`.
 * With a far end it cancels echo, with the long filter and the search for the delay on. Without one it suppresses noise.
 */
#include <webrtc/modules/audio_processing/include/audio_processing.h>

#include <cstdio>
#include <memory>

int main(int argc, char **argv) {
    constexpr int RATE = 16000, FRAME = RATE / 100;
    bool echo = argc == 4;
    FILE *microphone = argc == 3 || echo ? fopen(argv[1], "rb") : nullptr;
    FILE *output = microphone ? fopen(argv[2], "wb") : nullptr;
    FILE *far = echo ? fopen(argv[3], "rb") : nullptr;
    if (!output || (echo && !far)) {
        fputs("usage: webrtc MICROPHONE OUTPUT [FAR_END]\n", stderr);
        return 2;
    }
    webrtc::Config config;
    config.Set<webrtc::ExtendedFilter>(new webrtc::ExtendedFilter(true));
    config.Set<webrtc::DelayAgnostic>(new webrtc::DelayAgnostic(true));
    std::unique_ptr<webrtc::AudioProcessing> processing(webrtc::AudioProcessing::Create(config));
    processing->echo_cancellation()->Enable(echo);
    processing->noise_suppression()->Enable(!echo);

    const webrtc::StreamConfig format(RATE, 1);
    float frame[FRAME];
    float *channels[] = {frame};
    for (;;) {
        if (echo) {
            if (fread(frame, sizeof frame, 1, far) != 1) break;
            if (processing->ProcessReverseStream(channels, format, format, channels) != 0) return 1;
            processing->set_stream_delay_ms(0);
        }
        if (fread(frame, sizeof frame, 1, microphone) != 1) break;
        if (processing->ProcessStream(channels, format, format, channels) != 0) return 1;
        fwrite(frame, sizeof frame, 1, output);
    }
    return fclose(output) == 0 ? 0 : 1;
}
