// SPDX-License-Identifier: GPL-2.0-only
/*
 * The limits of a real timing generator. As on many SoCs, userspace goes on
 * seeing the mode that it asked for.
 */

#include <linux/of.h>

#include "display.h"

int sim_pll_init(struct sim_pll *pll, struct device *dev)
{
	struct device_node *np = dev->of_node;

	pll->divider[0] = 1;
	pll->divider[1] = 256;

	of_property_read_u32(np, "panelkit,fixed-clock-hz", &pll->fixed_hz);
	of_property_read_u32(np, "panelkit,parent-clock-hz", &pll->parent_hz);
	of_property_read_u32_array(np, "panelkit,divider-range", pll->divider, 2);
	of_property_read_u32(np, "panelkit,porch-width", &pll->porch_bits);

	if (!pll->divider[0] || pll->divider[0] > pll->divider[1] || pll->porch_bits > 16)
		return dev_err_probe(dev, -EINVAL, "bad divider range or porch width\n");

	return 0;
}

void sim_pll_apply(const struct sim_pll *pll, struct videomode *mode)
{
	u32 divider, mask;

	if (pll->fixed_hz) {
		mode->pixelclock = pll->fixed_hz;
	} else if (pll->parent_hz) {
		/* Like clk-divider: the fastest rate that is not above the request. */
		divider = DIV_ROUND_UP(pll->parent_hz, mode->pixelclock);
		divider = clamp(divider, pll->divider[0], pll->divider[1]);
		mode->pixelclock = max(pll->parent_hz / divider, 1U);
	}

	if (pll->porch_bits) {
		mask = BIT(pll->porch_bits) - 1;
		mode->hfront_porch &= mask;
		mode->hback_porch &= mask;
		mode->vfront_porch &= mask;
		mode->vback_porch &= mask;
	}
}
