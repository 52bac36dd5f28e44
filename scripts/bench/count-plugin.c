/*
 * A qemu plugin that counts every guest instruction. The total lives in the file open as descriptor 3, which the
 * guest maps too, so that it can read its own count. Debian ships no qemu-plugin.h; these few calls are its stable part.
 */
#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

#define COUNTER_DESCRIPTOR 3

struct qemu_plugin_tb;
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *block);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*callback)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *block, void (*callback)(unsigned, void *), int flags,
                                          void *data);

int qemu_plugin_version = PLUGIN_VERSION;
static int64_t *counter;

#if PLUGIN_VERSION == 1
/* Faster than a callback, but gone from qemu 9. Operation 0 adds. */
void qemu_plugin_register_vcpu_tb_exec_inline(struct qemu_plugin_tb *block, int operation, void *total, uint64_t amount);

static void onTranslate(uint64_t id, struct qemu_plugin_tb *block) {
  qemu_plugin_register_vcpu_tb_exec_inline(block, 0, counter, qemu_plugin_tb_n_insns(block));
}
#else
static void onExecute(unsigned cpu, void *length) { *counter += (intptr_t)length; }

static void onTranslate(uint64_t id, struct qemu_plugin_tb *block) {
  qemu_plugin_register_vcpu_tb_exec_cb(block, onExecute, 0, (void *)qemu_plugin_tb_n_insns(block));
}
#endif

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
  counter = mmap(NULL, sizeof *counter, PROT_READ | PROT_WRITE, MAP_SHARED, COUNTER_DESCRIPTOR, 0);
  if (counter == MAP_FAILED) return 1;
  qemu_plugin_register_vcpu_tb_trans_cb(id, onTranslate);
  return 0;
}
