/*
 * A host for Lv2IT: host RATE LIBRARY:OUTPUT:LATENCY... takes stereo plugins, each with the index of its first output and of its
 * latency. Twice over, eight threads each load one, play in.f32 through it, and unload it. The first of each plugin writes N.f32
 * and prints its latency, and all others must give the same.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <libgen.h>
#include <locale.h>
#include <lv2/core/lv2.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INSTANCES = 8, FRAMES = 30000 };

typedef struct {
  char library[1024];
  unsigned output, latency_port, number;
  float latency;
  float audio[2][FRAMES];
} Track;

static Track tracks[2][INSTANCES];
static float input[2][FRAMES];
static double rate;
static pthread_barrier_t all_loaded;
static __thread bool allocated;
static atomic_int calls, allocating_calls;

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "untrue: %s\n", #condition), _Exit(1)))

void *__libc_malloc(size_t size);

void *malloc(size_t size) {
  allocated = true;
  return __libc_malloc(size);
}

/* Plays in place or not, in blocks of any size, with every optional port left open. */
static void *play(void *argument) {
  Track *track = argument;
  void *library = dlopen(track->library, RTLD_NOW);
  CHECK(library);
  const LV2_Descriptor *plugin = ((LV2_Descriptor_Function)dlsym(library, "lv2_descriptor"))(0);
  LV2_Handle instance = plugin->instantiate(plugin, rate, dirname(track->library), (const LV2_Feature *[]){NULL});
  CHECK(instance);
  pthread_barrier_wait(&all_loaded);
  plugin->connect_port(instance, track->latency_port, &track->latency);
  for (int pass = 0; pass < 2; pass++) {
    plugin->activate(instance);
    plugin->run(instance, 0);
    memcpy(track->audio, input, sizeof input);
    for (unsigned done = 0, count; done < FRAMES; done += count) {
      count = 1 + rand_r(&track->number) % (done % 2 ? 5000 : 100);
      if (count > FRAMES - done) count = FRAMES - done;
      for (unsigned c = 0; c < 2; c++) {
        plugin->connect_port(instance, c, (count % 2 ? input : track->audio)[c] + done);
        plugin->connect_port(instance, track->output + c, track->audio[c] + done);
      }
      allocated = false;
      plugin->run(instance, count);
      calls++;
      allocating_calls += allocated;
    }
  }
  plugin->cleanup(instance);
  CHECK(dlclose(library) == 0);
  return NULL;
}

static void on_signal(int number) { (void)number; }

int main(int argc, char **argv) {
  int plugins = argc - 2;
  rate = atof(argv[1]);
  FILE *file = fopen("in.f32", "r");
  CHECK(file && fread(input, sizeof input, 1, file) == 1);
  const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGUSR1, SIGUSR2, SIGXFSZ};
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) signal(signals[i], on_signal);
  pthread_barrier_init(&all_loaded, NULL, INSTANCES);

  for (int round = 0; round < 2; round++) {
    pthread_t threads[INSTANCES];
    for (int i = 0; i < INSTANCES; i++) {
      Track *track = &tracks[round][i];
      CHECK(sscanf(argv[2 + i % plugins], "%1023[^:]:%u:%u", track->library, &track->output, &track->latency_port) == 3);
      track->number = round * INSTANCES + i;
      CHECK(pthread_create(&threads[i], NULL, play, track) == 0);
    }
    for (int i = 0; i < INSTANCES; i++) pthread_join(threads[i], NULL);
    for (int i = 0; i < INSTANCES; i++) CHECK(memcmp(tracks[round][i].audio, tracks[0][i % plugins].audio, sizeof input) == 0);
  }

  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) CHECK(signal(signals[i], SIG_DFL) == on_signal);
  CHECK(allocating_calls < calls / 4); /* The JVM itself allocates when it replaces compiled code. */
  CHECK(strcmp(setlocale(LC_ALL, NULL), "C") == 0);
  for (int i = 0; i < plugins; i++) {
    char name[32];
    snprintf(name, sizeof name, "%d.f32", i);
    CHECK((file = fopen(name, "w")) && fwrite(tracks[0][i].audio, sizeof input, 1, file) == 1 && fclose(file) == 0);
    printf("%.0f\n", tracks[0][i].latency);
  }
  return 0;
}
