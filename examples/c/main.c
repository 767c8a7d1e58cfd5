/* Prints the hash and the group order of a plain DIMACS file:
 *     main auto|1d|2d|latest directed|undirected < FILE
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "isotrace.h"

static void require(int condition, const char *cause) {
    if (!condition) {
        fprintf(stderr, "error: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

static void check(isotrace_status status) { require(status == ISOTRACE_OK, isotrace_status_message(status)); }

static void *allocate(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size);
    require(block != NULL, "out of memory");
    return block;
}

/* The caller frees the two arrays. */
static isotrace_graph read_dimacs(FILE *file) {
    isotrace_graph graph = {0};
    uint32_t *colors = NULL;
    isotrace_edge *edges = NULL;
    size_t declared = 0;
    char line[4096];
    while (fgets(line, sizeof line, file)) {
        uint32_t u, v, color = 0;
        if (!colors && sscanf(line, "p edge %zu %zu", &graph.vertex_count, &declared) == 2) {
            graph.colors = colors = allocate(graph.vertex_count, sizeof *colors);
            graph.edges = edges = allocate(declared, sizeof *edges);
        } else if (sscanf(line, "n %" SCNu32 " %" SCNu32, &v, &color) == 2) {
            require(colors && v >= 1 && v <= graph.vertex_count, "a color is for no vertex");
            colors[v - 1] = color;
        } else if (sscanf(line, "e %" SCNu32 " %" SCNu32 " %" SCNu32, &u, &v, &color) >= 2) {
            require(graph.edge_count < declared, "there are more edges than declared");
            edges[graph.edge_count++] = (isotrace_edge){u - 1, v - 1, color};
        } else {
            require(line[0] == 'c' || line[0] == '\n', "a line cannot be read");
        }
    }
    require(colors && graph.edge_count == declared, "the file ends too soon");
    return graph;
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: main auto|1d|2d|latest directed|undirected < FILE");
    isotrace_graph graph = read_dimacs(stdin);
    graph.flags = strcmp(argv[2], "directed") == 0 ? ISOTRACE_DIRECTED : 0;

    const char *schemes[] = {[ISOTRACE_SCHEME_AUTO] = "auto",
                             [ISOTRACE_SCHEME_1D] = "1d",
                             [ISOTRACE_SCHEME_2D] = "2d",
                             [ISOTRACE_SCHEME_LATEST] = "latest"};
    isotrace_options options = {.max_bytes = 256 << 20};
    while (options.scheme <= ISOTRACE_SCHEME_LATEST && strcmp(argv[1], schemes[options.scheme]) != 0) options.scheme++;
    isotrace_solver *solver;
    check(isotrace_solver_new(&options, &solver));

    char hash[ISOTRACE_HASH_CAPACITY];
    check(isotrace_canonical_form(solver, &graph, NULL, NULL, hash));

    size_t capacity = ISOTRACE_ORDER_CAPACITY(graph.vertex_count);
    isotrace_buffer order = {.data = allocate(capacity, 1), .capacity = capacity};
    check(isotrace_automorphisms(solver, &graph, NULL, &order, NULL, NULL));
    printf("%s %s\n", hash, (char *)order.data);

    isotrace_solver_free(solver);
    free(order.data);
    free((void *)graph.colors);
    free((void *)graph.edges);
    return EXIT_SUCCESS;
}
