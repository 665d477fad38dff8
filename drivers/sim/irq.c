// SPDX-License-Identifier: GPL-2.0-only
/* Edge interrupts on the GPIO lines. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/property.h>

#include "compat.h"
#include "sim.h"

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	return type & IRQ_TYPE_LEVEL_MASK ? -EINVAL : 0;
}

/* Nothing to mask: the core drops an edge while its handler is disabled, and resends it later. */
static void sim_irq_ignore(struct irq_data *data)
{
}

static struct irq_chip sim_irq_chip = {
	.name = "panelkit-sim",
	.irq_mask = sim_irq_ignore,
	.irq_unmask = sim_irq_ignore,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int sim_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &sim_irq_chip, handle_simple_irq);

	return 0;
}

static const struct irq_domain_ops sim_irq_ops = {
	.map = sim_irq_map,
	.xlate = irq_domain_xlate_twocell,
};

static void sim_irq_remove(void *domain)
{
	unsigned int line;

	for (line = 0; line < SIM_GPIO_LINES; line++)
		irq_dispose_mapping(irq_find_mapping(domain, line));

	irq_domain_remove(domain);
}

struct irq_domain *sim_irq_create(struct device *dev)
{
	struct irq_domain *domain;

	domain = irq_domain_create_linear(dev_fwnode(dev), SIM_GPIO_LINES, &sim_irq_ops, NULL);
	if (!domain || devm_add_action_or_reset(dev, sim_irq_remove, domain))
		return NULL;

	return domain;
}

void sim_irq_edge(struct irq_domain *domain, unsigned int line, bool rising)
{
	unsigned int irq = irq_find_mapping(domain, line);

	if (irq_get_trigger_type(irq) & (rising ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		generic_handle_irq_safe(irq);
}
