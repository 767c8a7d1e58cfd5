/* A plugin for QEMU that logs how many instructions a program of one thread has run.
 * Debian ships no header for plugins, so the few names that this needs are declared here. */
#include <inttypes.h>
#include <stdio.h>

struct qemu_plugin_tb;
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *block);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin, void (*callback)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *block, void (*callback)(unsigned, void *), int flags,
                                          void *context);
void qemu_plugin_register_atexit_cb(uint64_t plugin, void (*callback)(uint64_t, void *), void *context);
void qemu_plugin_outs(const char *text);

/* That of QEMU 7 and 8. */
int qemu_plugin_version = 1;

static uint64_t instructions;

static void add_block(unsigned cpu, void *length) {
    (void)cpu;
    instructions += (uintptr_t)length;
}

static void watch_block(uint64_t plugin, struct qemu_plugin_tb *block) {
    (void)plugin;
    qemu_plugin_register_vcpu_tb_exec_cb(block, add_block, 0, (void *)(uintptr_t)qemu_plugin_tb_n_insns(block));
}

static void report(uint64_t plugin, void *context) {
    char line[32];
    (void)plugin, (void)context;
    snprintf(line, sizeof line, "%" PRIu64 "\n", instructions);
    qemu_plugin_outs(line);
}

int qemu_plugin_install(uint64_t plugin, const void *machine, int argc, char **argv) {
    (void)machine, (void)argc, (void)argv;
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, watch_block);
    qemu_plugin_register_atexit_cb(plugin, report, NULL);
    return 0;
}
