/* Preloaded into a tool, so that a test can act at an exact point of the run and needs no clock.
 * PROBE="FUNCTION N SIGNAL" raises the signal after the Nth call of fsync, rename or
 * pthread_create, or of sigaction for SIGTERM. PROBE="malloc N" makes the Nth allocation fail,
 * whichever library asks for it. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static const char *probe;

/* This runs after the other libraries have started: what fails before main is beyond a tool. */
__attribute__((constructor)) static void arm(void)
{
    probe = getenv("PROBE");
}

/* For the call that PROBE names, the rest of PROBE; otherwise NULL. */
static const char *is_due(const char *function)
{
    static atomic_long calls;
    size_t length = strlen(function);
    char *rest;

    if (!probe || strncmp(probe, function, length) != 0)
        return NULL;
    return strtol(probe + length, &rest, 10) == ++calls ? rest : NULL;
}

static int after(const char *function, int result)
{
    const char *signal_number = is_due(function);

    if (signal_number)
        raise((int)strtol(signal_number, NULL, 10));
    return result;
}

/* It leaves the file "refused", so that a test knows when N has passed the last allocation. */
static bool is_refused(void)
{
    if (!is_due("malloc"))
        return false;
    close(creat("refused", 0666));
    errno = ENOMEM;
    return true;
}

/* glibc's allocator by its second names, since dlsym allocates. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
/* NOLINTEND(bugprone-reserved-identifier) */

/* The C library's own names for these parameters are reserved. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *malloc(size_t size)
{
    return is_refused() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    return is_refused() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *block, size_t size)
{
    return is_refused() ? NULL : __libc_realloc(block, size);
}

int fsync(int file)
{
    return after("fsync", REAL(fsync)(file));
}

int rename(const char *from, const char *to)
{
    return after("rename", REAL(rename)(from, to));
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *),
                   void *argument)
{
    return after("pthread_create", REAL(pthread_create)(thread, attributes, work, argument));
}

int sigaction(int number, const struct sigaction *action, struct sigaction *before)
{
    int result = REAL(sigaction)(number, action, before);

    return number == SIGTERM && action ? after("sigaction", result) : result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
