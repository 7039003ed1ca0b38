/* The oversampled bank as a C programmer would tune it: weighted overlap-add on FFTW, a block of frames at a time.
 * `fftw TAPS BANDS HOP BLOCK` takes a file of the prototype's taps. The unit is a sample.
 *
 * It has Polyband's prototype, hop and transform size, but puts its bins at multiples of the band width, and has no checks
 * of bounds or NaN. It fails unless its output is its input, which shows that it does the work.
 */
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "slices.h"

enum { LENGTH = 1 << 14, LEAST_ROUND_TRIP_DB = 80 };
static int size, hop, block, taps, padded, frames, row;
static float *analysis, *synthesis, *history, *sum, *folded, *input, *output;
static fftwf_complex *bins;
static fftwf_plan forward, backward;

static float *floats(int count) { return memset(fftwf_alloc_real(count), 0, count * sizeof(float)); }

static void run(const float *restrict in, float *restrict out) {
  memcpy(history + padded - hop, in, block * sizeof(float));
  for (int f = 0; f < frames; f++) {
    float *restrict to = folded + f * size;
    const float *restrict x = history + f * hop, *restrict w = analysis;
    for (int n = 0; n < size; n++) to[n] = x[n] * w[n];
    for (int at = size; at < padded; at += size)
      for (int n = 0; n < size; n++) to[n] += x[at + n] * w[at + n];
  }
  memmove(history, history + block, (padded - hop) * sizeof(float));
  fftwf_execute(forward);
  fftwf_execute(backward);
  for (int f = 0; f < frames; f++) {
    float *restrict y = sum + f * hop;
    const float *restrict from = folded + f * size, *restrict w = synthesis;
    for (int at = 0; at < padded; at += size)
      for (int n = 0; n < size; n++) y[at + n] += from[n] * w[at + n];
  }
  memcpy(out, sum, block * sizeof(float));
  memmove(sum, sum + block, (padded - hop) * sizeof(float));
  memset(sum + padded - hop, 0, block * sizeof(float));
}

static void pass(void) {
  for (int n = 0; n < LENGTH; n += block) run(input + n, output + n);
}

int main(int argc, char **argv) {
  FILE *file = argc == 5 ? fopen(argv[1], "r") : NULL;
  if (!file) return fputs("usage: fftw TAPS BANDS HOP BLOCK\n", stderr), 2;
  size = 2 * atoi(argv[2]), hop = atoi(argv[3]), block = atoi(argv[4]), frames = block / hop, row = size / 2 + 8;
  analysis = floats(LENGTH), synthesis = floats(LENGTH);
  double energy = 0;
  for (; taps < LENGTH / 2 && fscanf(file, "%f", analysis + taps) == 1; taps++) energy += analysis[taps] * analysis[taps];
  padded = (taps + size - 1) / size * size;
  for (int n = 0; n < taps; n++) synthesis[n] = analysis[n] * hop / (energy * size);
  history = floats(padded + block), sum = floats(padded + block), folded = floats(frames * size);
  bins = (fftwf_complex *)floats(2 * frames * row);
  forward = fftwf_plan_many_dft_r2c(1, &size, frames, folded, NULL, 1, size, bins, NULL, 1, row, FFTW_PATIENT | FFTW_DESTROY_INPUT);
  backward = fftwf_plan_many_dft_c2r(1, &size, frames, bins, NULL, 1, row, folded, NULL, 1, size, FFTW_PATIENT);

  input = floats(LENGTH), output = floats(LENGTH);
  for (int n = 0; n < LENGTH; n++) input[n] = rand() / (float)RAND_MAX - .5f;
  time_slices(pass, LENGTH);
  double error = 0, power = 0;
  for (int n = 0; n < LENGTH; n++) error += pow(output[(n + padded - hop) % LENGTH] - input[n], 2), power += input[n] * input[n];
  fprintf(stderr, "round trip %.1f dB\n", 10 * log10(power / error));
  return 10 * log10(power / error) < LEAST_ROUND_TRIP_DB;
}
