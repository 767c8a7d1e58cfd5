/* Calls every function of the header, and reaches every status that input or limits can cause. */
#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "isotrace.h"

enum { CYCLE = 100000 };

static const isotrace_edge PATH_EDGES[] = {{0, 1, 0}, {1, 2, 0}}, BENT_EDGES[] = {{2, 0, 0}, {1, 0, 0}};
static const uint32_t PATH_COLORS[] = {5, 1, 5}, BENT_COLORS[] = {1, 5, 5};
static const isotrace_graph PATH = {3, PATH_COLORS, 2, PATH_EDGES, 0}, BENT = {3, BENT_COLORS, 2, BENT_EDGES, 0};

static void test_forms(isotrace_solver *solver) {
    char bytes[2][ISOTRACE_CERTIFICATE_CAPACITY(3, 2)], hashes[2][ISOTRACE_HASH_CAPACITY];
    isotrace_buffer first = {bytes[0], sizeof bytes[0], 0}, second = {bytes[1], 1, 0};
    uint32_t new_of_old[3];
    assert(isotrace_canonical_form(solver, &PATH, new_of_old, &first, hashes[0]) == ISOTRACE_OK);
    assert(new_of_old[1] == 0 && (uint32_t)bytes[0][0] == isotrace_form_version());

    assert(isotrace_canonical_form(solver, &BENT, NULL, &second, NULL) == ISOTRACE_BUFFER_TOO_SMALL);
    second.capacity = second.length;
    assert(isotrace_canonical_form(solver, &BENT, NULL, &second, hashes[1]) == ISOTRACE_OK);
    assert(first.length == second.length && memcmp(bytes[0], bytes[1], first.length) == 0);
    assert(strcmp(hashes[0], hashes[1]) == 0);

    assert(isotrace_canonical_form(solver, &(isotrace_graph){0}, NULL, NULL, hashes[1]) == ISOTRACE_OK);
    assert(strcmp(hashes[0], hashes[1]) != 0);
}

static void test_versions(void) {
    for (uint32_t scheme = ISOTRACE_SCHEME_AUTO; scheme <= ISOTRACE_SCHEME_2D; scheme++)
        assert(isotrace_scheme_form_version(scheme) == 1);
    uint32_t version = isotrace_scheme_form_version(ISOTRACE_SCHEME_LATEST);
    assert(version >= 2 && isotrace_form_version() == 1 && isotrace_scheme_form_version(4) == 0);

    char hash[ISOTRACE_HASH_CAPACITY], prefix[ISOTRACE_HASH_CAPACITY];
    isotrace_solver *solver;
    assert(isotrace_solver_new(&(isotrace_options){.scheme = ISOTRACE_SCHEME_LATEST}, &solver) == ISOTRACE_OK);
    assert(isotrace_canonical_form(solver, &PATH, NULL, NULL, hash) == ISOTRACE_OK);
    snprintf(prefix, sizeof prefix, "v%u-latest-", (unsigned)version);
    assert(strstr(hash, prefix) == hash);
    isotrace_solver_free(solver);
}

static void expect_reflection(void *calls, const uint32_t *points, const uint32_t *images, size_t count) {
    assert(count == 2 && points[0] != 1 && points[0] + images[0] == 2 && points[1] == images[0]);
    ++*(int *)calls;
}

static void test_groups(isotrace_solver *solver) {
    char digits[ISOTRACE_ORDER_CAPACITY(25)];
    isotrace_buffer order = {digits, sizeof digits, 0};
    uint32_t orbits[3];
    int calls = 0;
    assert(isotrace_automorphisms(solver, &PATH, orbits, &order, expect_reflection, &calls) == ISOTRACE_OK);
    assert(calls == 1 && strcmp(digits, "2") == 0 && order.length == 2);
    assert(orbits[0] == 0 && orbits[1] == 1 && orbits[2] == 0);

    isotrace_graph edgeless = {.vertex_count = 25};
    assert(isotrace_automorphisms(solver, &edgeless, NULL, &order, NULL, NULL) == ISOTRACE_OK);
    assert(strcmp(digits, "15511210043330985984000000") == 0);
    order.capacity = order.length - 1;
    assert(isotrace_automorphisms(solver, &edgeless, NULL, &order, NULL, NULL) == ISOTRACE_BUFFER_TOO_SMALL);
}

static void test_isomorphism(isotrace_solver *solver) {
    uint32_t map[3];
    int isomorphic;
    assert(isotrace_isomorphism(solver, &PATH, &BENT, &isomorphic, map) == ISOTRACE_OK && isomorphic && map[1] == 0);
    isotrace_graph directed = PATH;
    directed.flags = ISOTRACE_DIRECTED;
    assert(isotrace_isomorphism(solver, &PATH, &directed, &isomorphic, map) == ISOTRACE_OK && !isomorphic);
}

static isotrace_status solve(isotrace_solver *solver, isotrace_graph graph) {
    return isotrace_canonical_form(solver, &graph, NULL, NULL, NULL);
}

static void test_bad_input(isotrace_solver *solver) {
    const isotrace_edge twice[] = {{0, 1, 0}, {1, 0, 0}, {0, 1, 7}};
    assert(solve(solver, (isotrace_graph){2, NULL, 2, twice, 0}) == ISOTRACE_REPEATED_EDGE);
    assert(solve(solver, (isotrace_graph){2, NULL, 2, twice, ISOTRACE_MERGE_REPEATS}) == ISOTRACE_OK);
    assert(solve(solver, (isotrace_graph){2, NULL, 3, twice, ISOTRACE_MERGE_REPEATS}) == ISOTRACE_REPEATED_EDGE);
    assert(solve(solver, (isotrace_graph){2, NULL, 3, twice, ISOTRACE_KEEP_REPEATS}) == ISOTRACE_OK);
    assert(solve(solver, (isotrace_graph){1, NULL, 1, twice, 0}) == ISOTRACE_VERTEX_OUT_OF_RANGE);
    assert(solve(solver, (isotrace_graph){.vertex_count = SIZE_MAX}) == ISOTRACE_TOO_LARGE);
    assert(solve(solver, (isotrace_graph){.edge_count = 1}) == ISOTRACE_INVALID_ARGUMENT);
    assert(solve(solver, (isotrace_graph){.flags = 8}) == ISOTRACE_INVALID_ARGUMENT);
    assert(solve(NULL, PATH) == ISOTRACE_INVALID_ARGUMENT);
    assert(isotrace_canonical_form(solver, NULL, NULL, NULL, NULL) == ISOTRACE_INVALID_ARGUMENT);
    assert(isotrace_solver_new(NULL, NULL) == ISOTRACE_INVALID_ARGUMENT);
    assert(isotrace_solver_new(&(isotrace_options){.scheme = 4}, &solver) == ISOTRACE_INVALID_ARGUMENT && !solver);
    isotrace_solver_free(solver);
    assert(strcmp(isotrace_status_message(-1), "unknown status") == 0);
    assert(strstr(isotrace_status_message(ISOTRACE_OUT_OF_MEMORY), "out of memory"));
    assert(strstr(isotrace_status_message(ISOTRACE_INTERNAL_ERROR), "bug"));
}

static int cancel_once(void *polls) { return ++*(int *)polls == 1; }

static void test_limit(isotrace_options options, isotrace_status expected) {
    static isotrace_edge edges[CYCLE];
    for (uint32_t v = 0; v < CYCLE; v++) edges[v] = (isotrace_edge){v, (v + 1) % CYCLE, 0};
    isotrace_solver *solver;
    assert(isotrace_solver_new(&options, &solver) == ISOTRACE_OK);
    assert(solve(solver, (isotrace_graph){CYCLE, NULL, CYCLE, edges, 0}) == expected);
    test_forms(solver);
    isotrace_solver_free(solver);
}

int main(void) {
    isotrace_solver *solver;
    assert(isotrace_solver_new(NULL, &solver) == ISOTRACE_OK);
    test_bad_input(solver);
    test_forms(solver);
    test_groups(solver);
    test_isomorphism(solver);
    isotrace_solver_free(solver);
    test_versions();

    int polls = 0;
    test_limit((isotrace_options){.max_bytes = 1 << 16}, ISOTRACE_MEMORY_LIMIT);
    test_limit((isotrace_options){.max_work = 10000}, ISOTRACE_WORK_LIMIT);
    test_limit((isotrace_options){.cancel = cancel_once, .cancel_context = &polls}, ISOTRACE_CANCELLED);
    return 0;
}
