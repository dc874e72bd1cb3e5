/* GLPK keeps its state, hooks included, per thread. */
#include "core/log.h"
#include "core/memory.h"
#include "lp/private.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

static pthread_once_t key_made = PTHREAD_ONCE_INIT;
static pthread_key_t prepared;
static _Thread_local char complaint[200];

/* With terminal output off, GLPK speaks only just before it would abort. */
static int keep_complaint(void *unused, const char *text)
{
    (void)unused;
    if (!complaint[0])
        snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(text, "\n"), text);
    return 1;
}

static void end_instead_of_abort(void *unused)
{
    (void)unused;
    if (strstr(complaint, "memory"))
        out_of_memory();
    log_fatal("internal error in the linear programme: %s", complaint);
}

static void release_thread(void *unused)
{
    (void)unused;
    glp_free_env();
}

static void make_key(void)
{
    if (pthread_key_create(&prepared, release_thread) != 0)
        out_of_memory();
}

void lp_prepare_thread(void)
{
    pthread_once(&key_made, make_key);
    if (pthread_getspecific(prepared))
        return;
    if (glp_init_env() > 1)
        out_of_memory();
    pthread_setspecific(prepared, &prepared);
    glp_term_out(GLP_OFF);
    glp_term_hook(keep_complaint, NULL);
    glp_error_hook(end_instead_of_abort, NULL);
}
