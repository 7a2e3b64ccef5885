// Preloaded, this stands in for a file system whose listings do not say what each entry is.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>

typedef struct dirent64 Entry;
typedef int Filter(const Entry *);
typedef int Order(const Entry **, const Entry **);

static Entry *untyped(Entry *entry) {
  if (entry) entry->d_type = DT_UNKNOWN;
  return entry;
}

Entry *readdir64(DIR *stream) {
  Entry *(*real)(DIR *) = dlsym(RTLD_NEXT, __func__);
  return untyped(real(stream));
}

int scandir64(const char *path, Entry ***entries, Filter *filter, Order *order) {
  int (*real)(const char *, Entry ***, Filter *, Order *) = dlsym(RTLD_NEXT, __func__);
  const int found = real(path, entries, filter, order);
  for (int left = found; left > 0; left--) untyped((*entries)[left - 1]);
  return found;
}
