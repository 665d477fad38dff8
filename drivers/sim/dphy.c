// SPDX-License-Identifier: GPL-2.0-only
/* The D-PHY timings that the host derives from its lane rate. */

#include <linux/math64.h>
#include <linux/of.h>

#include "display.h"

#define PS_PER_NS	1000
#define PS_PER_SEC	1000000000000ULL

/* The D-PHY specification's minima, each as ns + UI + multiples of TLPX. */
static const struct {
	const char *name;
	unsigned int ns, ui, lpx;
} sim_dphy_timings[] = {
	{ "lpx", 50, 0, 0 },
	{ "clk-post", 60, 52, 0 },
	{ "clk-pre", 0, 8, 0 },
	{ "hs-prepare", 40, 4, 0 },
	{ "hs-prepare-zero", 145, 10, 0 },
	{ "hs-trail", 60, 8, 0 },
	{ "eot", 95, 8, 0 },
	{ "hs-exit", 100, 0, 0 },
	{ "ta-get", 0, 0, 5 },
	{ "ta-go", 0, 0, 4 },
	{ "ta-sure", 0, 0, 1 },
};

void sim_dphy_record(struct device_node *np, u64 lane_rate)
{
	/* The counters run on the DDR clock, whose period is two unit intervals. */
	u64 ui = DIV64_U64_ROUND_UP(PS_PER_SEC, lane_rate);
	char fields[320], property[40];
	u64 ps, lpx = 0;
	unsigned int i;
	int len = 0;
	u32 forced;

	for (i = 0; i < ARRAY_SIZE(sim_dphy_timings); i++) {
		ps = sim_dphy_timings[i].ns * PS_PER_NS + sim_dphy_timings[i].ui * ui;
		ps = roundup(ps, 2 * ui) + sim_dphy_timings[i].lpx * lpx;

		snprintf(property, sizeof(property), "panelkit,%s-ps", sim_dphy_timings[i].name);
		if (!of_property_read_u32(np, property, &forced))
			ps = forced;
		if (!i)
			lpx = ps;

		len += scnprintf(fields + len, sizeof(fields) - len, " %s=%llu",
				 sim_dphy_timings[i].name, ps);
	}

	sim_record("dphy ui=%llu%s", ui, fields);
}
