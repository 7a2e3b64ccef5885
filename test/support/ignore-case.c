// Preloaded, this stands in for a file system that keeps the case of names under refs/ but ignores it, as macOS does.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef long Call(long, long, long, long, long, long, long);
typedef struct {
  unsigned long long inode, offset;
  unsigned short size;
  unsigned char type;
  char name[];
} Entry;

static long call(const char *name, long a, long b, long c, long d, long e, long f, long g) {
  return ((Call *)dlsym(RTLD_NEXT, name))(a, b, c, d, e, f, g);
}

/** If `directory` has an entry that is `name` but for case, rewrites the name in that entry's case. */
static void respell(const char *directory, char *name, size_t length) {
  const int descriptor = call("open", (long)directory, 0, 0, 0, 0, 0, 0);
  _Alignas(Entry) char listing[8192];
  long size;
  while ((size = call("syscall", SYS_getdents64, descriptor, (long)listing, sizeof listing, 0, 0, 0)) > 0)
    for (Entry *entry = (Entry *)listing; (char *)entry < listing + size; entry = (Entry *)((char *)entry + entry->size))
      if (strncasecmp(entry->name, name, length) == 0 && !entry->name[length]) memcpy(name, entry->name, length);
  if (descriptor >= 0) close(descriptor);
}

static long stored(long given, char *path) {
  const char *text = (const char *)given;
  if (!text || !strcasestr(text, "refs/") || strlen(text) >= PATH_MAX) return given;
  const int error = errno;
  for (char *slash = strcasestr(strcpy(path, text), "refs/") + 4; slash; slash = strchr(slash + 1, '/')) {
    *slash = 0;
    respell(path, slash + 1, strcspn(slash + 1, "/"));
    *slash = '/';
  }
  errno = error;
  return (long)path;
}

#define STORED(path) stored(path, (char[PATH_MAX]){0})
#define WRAP(name, ...)                                                   \
  long wrapped_##name(long, long, long, long, long, long, long) __asm__(#name); \
  long wrapped_##name(long a, long b, long c, long d, long e, long f, long g) { return call(#name, __VA_ARGS__, d, e, f, g); }
#define PATH_FIRST(name) WRAP(name, STORED(a), b, c)
#define PATH_SECOND(name) WRAP(name, a, STORED(b), c)

PATH_FIRST(open) PATH_FIRST(open64) PATH_FIRST(fopen) PATH_FIRST(fopen64) PATH_FIRST(opendir) PATH_FIRST(access)
PATH_FIRST(stat) PATH_FIRST(stat64) PATH_FIRST(lstat) PATH_FIRST(lstat64)
PATH_FIRST(mkdir) PATH_FIRST(rmdir) PATH_FIRST(unlink)
// Programs that were built for an older C library, such as conda-forge's Git, call these in place of `stat`.
PATH_SECOND(__xstat) PATH_SECOND(__xstat64) PATH_SECOND(__lxstat) PATH_SECOND(__lxstat64)
WRAP(rename, STORED(a), STORED(b), c)
// Node makes this call itself.
WRAP(syscall, a, b, a == SYS_statx ? STORED(c) : c)
