// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells the host where each record comes from: the return addresses on the
 * stack, and where the code of each module lies. The host does the rest, since
 * whatever is done here takes guest time from between a driver's calls.
 */

#include <linux/elf.h>
#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/sched/task_stack.h>

#include "sim.h"

static bool stacks = true;
module_param(stacks, bool, 0);
MODULE_PARM_DESC(stacks, "Record the call stack of each record");

/*
 * Every arm64 kernel has frame pointers, but not every one has stack_trace_save(),
 * which is also many times slower. A frame record holds the address of the
 * caller's frame record, and then the return address.
 */
void sim_stack_save(struct sim_stack *stack)
{
	u64 last = (unsigned long)task_stack_page(current) + THREAD_SIZE - 2 * sizeof(u64);
	u64 frame = (unsigned long)__builtin_frame_address(0);
	u64 *address = stack->returns;

	while (stacks && address < &stack->returns[SIM_STACK_DEPTH - 1]) {
		const u64 *record = (const u64 *)(unsigned long)frame;

		*address++ = record[1];
		if (record[0] <= frame || record[0] > last)
			break;
		frame = record[0];
	}
	*address = 0;
}

#ifdef CONFIG_KALLSYMS
static void sim_record_section(const struct module *mod, const struct mod_kallsyms *table,
			       const struct elf64_sym *section)
{
	const struct elf64_sym *symbol;
	u64 end = section->st_value;

	for (symbol = table->symtab; symbol < table->symtab + table->num_symtab; symbol++)
		if (symbol->st_shndx == section->st_shndx)
			end = max_t(u64, end, symbol->st_value + symbol->st_size);

	/* A module lies within 2 GiB of the kernel, so the low half of an address tells all. */
	sim_record("section module=%s index=%u start=%u size=%llu", mod->name, section->st_shndx,
		   lower_32_bits(section->st_value), end - section->st_value);
}

/* Until a module's init has run, its table of symbols is whole, and has one for each section. */
static int sim_module_notify(struct notifier_block *block, unsigned long state, void *data)
{
	const struct module *mod = data;
	const struct mod_kallsyms *table;
	unsigned int i;

	if (!stacks || state != MODULE_STATE_COMING)
		return NOTIFY_DONE;

	table = rcu_dereference_protected(mod->kallsyms, true);
	for (i = 0; i < table->num_symtab; i++)
		if (table->typetab[i] == 't' &&
		    ELF_ST_TYPE(table->symtab[i].st_info) == STT_SECTION)
			sim_record_section(mod, table, &table->symtab[i]);

	return NOTIFY_OK;
}

static struct notifier_block sim_module_notifier = {
	.notifier_call = sim_module_notify,
};

void sim_stack_watch_modules(void)
{
	register_module_notifier(&sim_module_notifier);
}
#else
void sim_stack_watch_modules(void)
{
}
#endif
