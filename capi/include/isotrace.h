/* isotrace: canonical labeling and exact automorphism groups of graphs.
 *
 * Link with libisotrace_c.a. Vertices are named from 0.
 *
 * The caller owns every array and buffer, and the library keeps no pointer to one. Every output may be NULL if it is
 * not wanted. Unless a function says otherwise, its outputs mean nothing when it returns an error, and the solver
 * stays usable. Nothing unwinds across this interface, and a callback must not unwind or longjmp through it.
 *
 * There is no global state. A solver serves one call at a time, so give each thread its own, and do not call a
 * solver from its own callbacks.
 */
#ifndef ISOTRACE_H
#define ISOTRACE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t isotrace_status;
enum {
    ISOTRACE_OK = 0,
    ISOTRACE_INVALID_ARGUMENT = 1,    /* a NULL that is needed, an unknown scheme or unknown flags */
    ISOTRACE_VERTEX_OUT_OF_RANGE = 2,
    ISOTRACE_REPEATED_EDGE = 3,       /* with no flag for it, or to be merged but in two colors */
    ISOTRACE_TOO_LARGE = 4,           /* more than 2^31 - 1 vertices or edges */
    ISOTRACE_BUFFER_TOO_SMALL = 5,    /* the buffer's length is set to the capacity needed */
    ISOTRACE_OUT_OF_MEMORY = 6,
    ISOTRACE_MEMORY_LIMIT = 7,
    ISOTRACE_WORK_LIMIT = 8,
    ISOTRACE_CANCELLED = 9,
    ISOTRACE_INTERNAL_ERROR = 10      /* a bug in isotrace: free the solver */
};

/* A static sentence for a person to read. */
const char *isotrace_status_message(isotrace_status status);

/* The version of the forms of the schemes auto, 1d and 2d, which is 1 for good. */
uint32_t isotrace_form_version(void);

/* ---- Graphs ---- */

typedef struct isotrace_edge {
    uint32_t from, to, color;
} isotrace_edge;

enum {
    ISOTRACE_DIRECTED = 1,
    ISOTRACE_MERGE_REPEATS = 2, /* a repeated edge counts once, or */
    ISOTRACE_KEEP_REPEATS = 4   /* it is a parallel edge */
};

typedef struct isotrace_graph {
    size_t vertex_count;
    const uint32_t *colors; /* one for each vertex, or NULL if all are 0 */
    size_t edge_count;
    const isotrace_edge *edges; /* an undirected edge is listed once */
    uint32_t flags;
} isotrace_graph;

/* ---- Solvers ---- */

/* The forms of the first three never change. LATEST has the fastest rules, and a release may change its forms. */
enum { ISOTRACE_SCHEME_AUTO = 0, ISOTRACE_SCHEME_1D = 1, ISOTRACE_SCHEME_2D = 2, ISOTRACE_SCHEME_LATEST = 3 };

/* The version of a scheme's forms in this release, or 0 for an unknown scheme.
 * Forms of equal version and scheme are comparable, on every platform. */
uint32_t isotrace_scheme_form_version(uint32_t scheme);

/* All zeros are the defaults: the auto scheme and no limits. */
typedef struct isotrace_options {
    uint32_t scheme;
    size_t max_bytes;             /* for the search; the library's copy of the graph comes on top */
    uint64_t max_work;            /* for each call; deterministic */
    int (*cancel)(void *context); /* polled during long calls; nonzero stops the call */
    void *cancel_context;         /* must stay valid as long as the solver */
} isotrace_options;

typedef struct isotrace_solver isotrace_solver;

/* `options` may be NULL. `*solver` is NULL after an error. */
isotrace_status isotrace_solver_new(const isotrace_options *options, isotrace_solver **solver);

/* `solver` may be NULL. */
void isotrace_solver_free(isotrace_solver *solver);

/* ---- Results ---- */

/* The caller sets `data` and `capacity`, and the library sets `length`. */
typedef struct isotrace_buffer {
    void *data;
    size_t capacity;
    size_t length;
} isotrace_buffer;

/* Capacities that are always enough, for n vertices and m edges. */
#define ISOTRACE_HASH_CAPACITY 64
#define ISOTRACE_CERTIFICATE_CAPACITY(n, m) (32 + 9 * ((size_t)(n) + (size_t)(m)))
#define ISOTRACE_ORDER_CAPACITY(n) (2 + 10 * (size_t)(n))

/* Finds the canonical form.
 *   new_of_old   one entry for each vertex: its name in the form
 *   certificate  bytes that two graphs share exactly if they are isomorphic
 *   hash         the word that `isotrace hash` prints, with a NUL; ISOTRACE_HASH_CAPACITY bytes */
isotrace_status isotrace_canonical_form(isotrace_solver *solver, const isotrace_graph *graph, uint32_t *new_of_old,
                                        isotrace_buffer *certificate, char *hash);

/* Takes one generator: it sends points[i] to images[i] for i < count, and fixes all else.
 * The arrays are gone when the callback returns. */
typedef void isotrace_generator_callback(void *context, const uint32_t *points, const uint32_t *images, size_t count);

/* Finds the automorphism group.
 *   orbits        one entry for each vertex: the least vertex of its orbit
 *   order         decimal digits and a NUL, which the length counts. This is the one result whose big-integer
 *                 arithmetic aborts the process if memory runs out.
 *   on_generator  is called with `context` for each generator, and only if the call succeeds */
isotrace_status isotrace_automorphisms(isotrace_solver *solver, const isotrace_graph *graph, uint32_t *orbits,
                                       isotrace_buffer *order, isotrace_generator_callback *on_generator,
                                       void *context);

/* Compares two graphs.
 *   isomorphic  1 or 0
 *   map         if they are, one entry for each vertex of `first`: its image in `second` */
isotrace_status isotrace_isomorphism(isotrace_solver *solver, const isotrace_graph *first,
                                     const isotrace_graph *second, int *isomorphic, uint32_t *map);

#ifdef __cplusplus
}
#endif

#endif
