/*
 * Joins an LV2 host to dev.polyband.lv2.Instance, which does all the work. Whenever that cannot run, the sound passes dry.
 *
 * The compiler is given PLUGIN_URI, CHANNELS, SIDES, BLOCK, CONTROLS, and SYMBOLS, which names the controls in order. The library must
 * be linked with -z nodelete: a JVM can neither be unloaded nor started twice, and threads call back here as they end.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <jni.h>
#include <locale.h>
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <lv2/log/logger.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first port of each kind, as Turtle.java lists them. */
enum {
  INPUT = 0,
  SIDE = INPUT + CHANNELS,
  OUTPUT = SIDE + SIDES,
  CONTROL = OUTPUT + CHANNELS,
  FREEWHEEL = CONTROL + CONTROLS,
  LATENCY,
  PORTS
};

enum { MOST_LINES = 128, TEND_MICROSECONDS = 10000 };

typedef struct {
  float *ports[PORTS];
  /* What Java sees. It leaves its output in the place of the input. */
  struct {
    float audio[CHANNELS + SIDES][BLOCK];
    float controls[CONTROLS];
  } shared;
  LV2_Log_Logger logger;
  double rate;
  const char *bundle;
  pthread_t tender;
  sem_t ready;
  atomic_bool closing;
  atomic_bool shut_out; /* Java has failed on the audio thread. */
  jobject instance;     /* NULL if it did not start. */
  jmethodID run;
  bool fresh; /* No sample has passed since activation. */
} Plugin;

/* Each bundle has a copy of these, and all copies find the same JVM. */
static JavaVM *vm;
static pthread_key_t attached;
static jclass instance_class;
static int loaded_folder = -1;

static bool fail(Plugin *self, const char *cause) {
  lv2_log_error(&self->logger, "%s: the sound passes dry: %s\n", PLUGIN_URI, cause);
  return false;
}

/* Logs a Java exception, if one is pending. */
static bool threw(Plugin *self, JNIEnv *env) {
  jthrowable thrown = (*env)->ExceptionOccurred(env);
  if (!thrown) return false;
  (*env)->ExceptionClear(env);
  jmethodID describe = (*env)->GetMethodID(env, (*env)->GetObjectClass(env, thrown), "toString", "()Ljava/lang/String;");
  jstring text = (*env)->CallObjectMethod(env, thrown, describe);
  (*env)->ExceptionClear(env);
  const char *cause = text ? (*env)->GetStringUTFChars(env, text, NULL) : NULL;
  fail(self, cause ? cause : "Java is out of memory");
  if (cause) (*env)->ReleaseStringUTFChars(env, text, cause);
  return true;
}

/* Starts a JVM, and gives the host back its locale and all signals but the faults, by which compiled Java code works. */
static bool create_vm(const char *library, JavaVMInitArgs *arguments) {
  void *jvm = dlopen(library, RTLD_NOW | RTLD_GLOBAL);
  jint (*create)(JavaVM **, void **, void *) = jvm ? dlsym(jvm, "JNI_CreateJavaVM") : NULL;
  if (!create) return false;
  const int kept[] = {SIGPIPE, SIGXFSZ, SIGUSR2};
  struct sigaction handlers[sizeof kept / sizeof *kept];
  for (size_t i = 0; i < sizeof kept / sizeof *kept; i++) sigaction(kept[i], NULL, &handlers[i]);
  char *locale = strdup(setlocale(LC_ALL, NULL));
  void *env;
  if (create(&vm, &env, arguments) == JNI_OK) {
    (*vm)->DetachCurrentThread(vm);
  } else {
    vm = NULL;
  }
  setlocale(LC_ALL, locale);
  free(locale);
  for (size_t i = 0; i < sizeof kept / sizeof *kept; i++) sigaction(kept[i], &handlers[i], NULL);
  return vm;
}

/* Starts the JVM that the bundle's script names. */
static bool start_vm(Plugin *self, int folder) {
  char command[64];
  snprintf(command, sizeof command, "/bin/sh /proc/self/fd/%d/find-java", folder);
  FILE *script = popen(command, "re");
  if (!script) return fail(self, "no shell could be started to find Java");
  JavaVMOption lines[MOST_LINES] = {0};
  int count = 0;
  while (count < MOST_LINES && fscanf(script, " %m[^\n]", &lines[count].optionString) == 1) count++;
  pclose(script);
  JavaVMInitArgs arguments = {JNI_VERSION_10, count - 1, lines + 1, JNI_FALSE};
  if (count < 2) {
    fail(self, count ? lines[0].optionString : "the bundle's script find-java did not run");
  } else if (!create_vm(lines[0].optionString, &arguments)) {
    fail(self, "Java did not start inside this host; check JAVA_HOME and POLYBAND_OPTS");
  }
  while (count > 0) free(lines[--count].optionString);
  return vm;
}

static void detach(void *unused) {
  (void)unused;
  (*vm)->DetachCurrentThread(vm);
}

/* Takes the JVM that the host or another bundle has started, or else starts one. */
static bool find_vm(Plugin *self, int folder) {
  if (vm) return true;
  void *jvm = dlopen("libjvm.so", RTLD_NOW | RTLD_NOLOAD);
  jint (*created)(JavaVM **, jsize, jsize *) = jvm ? dlsym(jvm, "JNI_GetCreatedJavaVMs") : NULL;
  jsize count = 0;
  if (created) created(&vm, 1, &count);
  if (count == 0 && !start_vm(self, folder)) return false;
  if (pthread_key_create(&attached, detach) == 0) return true;
  vm = NULL;
  return fail(self, "the host has no thread key left");
}

/* Returns this thread's way into Java. Only a thread's first call allocates, and the thread leaves Java as it ends. */
static JNIEnv *enter(void) {
  void *env;
  if ((*vm)->GetEnv(vm, &env, JNI_VERSION_10) == JNI_OK) return env;
  if ((*vm)->AttachCurrentThreadAsDaemon(vm, &env, NULL) != JNI_OK) return NULL;
  pthread_setspecific(attached, env);
  return env;
}

/* Java reaches a folder by its descriptor, whose name it can spell in any locale. */
static jstring path(JNIEnv *env, const char *scheme, int folder, const char *file) {
  char text[64];
  snprintf(text, sizeof text, "%s/proc/self/fd/%d/%s", scheme, folder, file);
  return (*env)->NewStringUTF(env, text);
}

/* Gives the bundle a class loader of its own, so that bundles of different releases can share a host. */
static bool load_class(Plugin *self, JNIEnv *env, int folder) {
  jclass url_class = (*env)->FindClass(env, "java/net/URL");
  jclass loader_class = (*env)->FindClass(env, "java/net/URLClassLoader");
  jmethodID new_url = (*env)->GetMethodID(env, url_class, "<init>", "(Ljava/lang/String;)V");
  jmethodID new_loader = (*env)->GetMethodID(env, loader_class, "<init>", "([Ljava/net/URL;Ljava/lang/ClassLoader;)V");
  jmethodID load = (*env)->GetMethodID(env, loader_class, "loadClass", "(Ljava/lang/String;)Ljava/lang/Class;");
  jmethodID platform = (*env)->GetStaticMethodID(env, loader_class, "getPlatformClassLoader", "()Ljava/lang/ClassLoader;");
  jobject parent = (*env)->CallStaticObjectMethod(env, loader_class, platform);
  if (threw(self, env)) return false;
  jobject url = (*env)->NewObject(env, url_class, new_url, path(env, "file:", folder, "polyband.jar"));
  if (threw(self, env)) return false;
  jobject loader = (*env)->NewObject(env, loader_class, new_loader, (*env)->NewObjectArray(env, 1, url_class, url), parent);
  if (threw(self, env)) return false;
  jclass loaded = (*env)->CallObjectMethod(env, loader, load, (*env)->NewStringUTF(env, "dev.polyband.lv2.Instance"));
  if (threw(self, env)) return false;
  (*env)->DeleteGlobalRef(env, instance_class);
  instance_class = (*env)->NewGlobalRef(env, loaded);
  return true;
}

static bool is_loaded(int folder) {
  struct stat a, b;
  return fstat(folder, &a) == 0 && fstat(loaded_folder, &b) == 0 && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* Loads the bundle's code, unless that is loaded and the bundle has not been made anew since. Older instances keep their folder. */
static JNIEnv *load_bundle(Plugin *self) {
  int folder = open(self->bundle, O_RDONLY | O_DIRECTORY);
  JNIEnv *env = NULL;
  if (find_vm(self, folder) && !(env = enter())) fail(self, "Java takes no more threads");
  if (env && !is_loaded(folder)) {
    if (load_class(self, env, folder)) {
      fcntl(folder, F_SETFD, FD_CLOEXEC);
      loaded_folder = folder;
      return env;
    }
    env = NULL;
  }
  close(folder);
  return env;
}

/* Makes the Java instance, and returns this thread's way to it. */
static JNIEnv *open_instance(Plugin *self) {
  /* The copies of this library share no variable, so they take turns by a lock on their process. */
  int turn = open("/proc/self", O_RDONLY | O_CLOEXEC);
  while (flock(turn, LOCK_EX) != 0 && turn >= 0) usleep(TEND_MICROSECONDS);
  JNIEnv *env = load_bundle(self);
  jclass type = env ? (*env)->NewLocalRef(env, instance_class) : NULL;
  int folder = loaded_folder;
  flock(turn, LOCK_UN);
  close(turn);
  if (!env) return NULL;

  jmethodID make = (*env)->GetMethodID(env, type, "<init>", "(Ljava/lang/String;DIILjava/lang/String;Ljava/nio/ByteBuffer;)V");
  if (threw(self, env)) return NULL;
  jobject made = (*env)->NewObject(env, type, make, path(env, "", folder, ""), self->rate, CHANNELS, SIDES,
                                   (*env)->NewStringUTF(env, SYMBOLS), (*env)->NewDirectByteBuffer(env, &self->shared, sizeof self->shared));
  if (threw(self, env)) return NULL;
  self->run = (*env)->GetMethodID(env, type, "run", "(IZZ)I");
  self->instance = (*env)->NewGlobalRef(env, made);
  return env;
}

/* Lets Java prepare changes, and logs what it has to say. */
static void tend(Plugin *self, JNIEnv *env, jmethodID method) {
  jstring line;
  while ((line = (*env)->CallObjectMethod(env, self->instance, method))) {
    (*env)->ExceptionClear(env);
    const char *text = (*env)->GetStringUTFChars(env, line, NULL);
    if (text) {
      lv2_log_warning(&self->logger, "%s: %s\n", PLUGIN_URI, text);
      (*env)->ReleaseStringUTFChars(env, line, text);
    }
    (*env)->DeleteLocalRef(env, line);
  }
  (*env)->ExceptionClear(env);
}

/* An instance's own thread, which does all that the audio thread must not. */
static void *live(void *handle) {
  Plugin *self = handle;
  JNIEnv *env = open_instance(self);
  sem_post(&self->ready);
  if (!env) return NULL;
  jmethodID method = (*env)->GetMethodID(env, (*env)->GetObjectClass(env, self->instance), "tend", "()Ljava/lang/String;");
  for (bool last = false; !last && !self->shut_out;) {
    usleep(TEND_MICROSECONDS);
    last = self->closing;
    tend(self, env, method);
  }
  if (self->shut_out) fail(self, "Java failed on the audio thread, for lack of stack or memory");
  (*env)->DeleteGlobalRef(env, self->instance);
  return NULL;
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle, const LV2_Feature *const *features) {
  (void)descriptor;
  Plugin *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
  lv2_log_logger_init(&self->logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
  self->rate = rate;
  self->bundle = bundle;
  self->fresh = true;
  sem_init(&self->ready, 0, 0);
  if (pthread_create(&self->tender, NULL, live, self) != 0) {
    free(self);
    return NULL;
  }
  while (sem_wait(&self->ready) != 0) continue;
  return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void *data) {
  if (port < PORTS) ((Plugin *)handle)->ports[port] = data;
}

/* Some hosts call this on the audio thread. */
static void activate(LV2_Handle handle) { ((Plugin *)handle)->fresh = true; }

/* Has Java process the shared block, and returns the latency. */
static jint call_java(Plugin *self, uint32_t count) {
  if (!self->instance || self->shut_out) return 0;
  JNIEnv *env = enter();
  if (env) {
    bool freewheeling = self->ports[FREEWHEEL] && *self->ports[FREEWHEEL] > 0;
    jint latency = (*env)->CallIntMethod(env, self->instance, self->run, (jint)count, self->fresh, freewheeling);
    if (!(*env)->ExceptionCheck(env)) return latency;
    (*env)->ExceptionClear(env);
  }
  self->shut_out = true;
  return 0;
}

/* Every input is read before any output is written, so the host may connect any two to one buffer. */
static void run(LV2_Handle handle, uint32_t frames) {
  Plugin *self = handle;
  float **ports = self->ports;
  for (int i = 0; i < CONTROLS; i++) self->shared.controls[i] = ports[CONTROL + i] ? *ports[CONTROL + i] : NAN;
  uint32_t done = 0;
  do {
    uint32_t count = frames - done < BLOCK ? frames - done : BLOCK;
    for (int c = 0; c < CHANNELS + SIDES; c++) {
      if (ports[INPUT + c]) {
        memcpy(self->shared.audio[c], ports[INPUT + c] + done, count * sizeof(float));
      } else {
        memset(self->shared.audio[c], 0, count * sizeof(float));
      }
    }
    jint latency = call_java(self, count);
    for (int c = 0; c < CHANNELS; c++) {
      if (ports[OUTPUT + c]) memcpy(ports[OUTPUT + c] + done, self->shared.audio[c], count * sizeof(float));
    }
    if (ports[LATENCY]) *ports[LATENCY] = (float)latency;
    if (count > 0) self->fresh = false;
    done += count;
  } while (done < frames);
}

static void cleanup(LV2_Handle handle) {
  Plugin *self = handle;
  self->closing = true;
  pthread_join(self->tender, NULL);
  sem_destroy(&self->ready);
  free(self);
}

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor descriptor = {PLUGIN_URI, instantiate, connect_port, activate, run, NULL, cleanup, NULL};
  return index == 0 ? &descriptor : NULL;
}
