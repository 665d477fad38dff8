// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samples an 8080 bus on the GPIO lines as a logic analyser would: a word for
 * each rising edge of WR, gathered into bursts with their shortest intervals.
 * One record for each edge would be a million records a frame.
 */

#include <linux/ktime.h>
#include <linux/sizes.h>
#include <linux/timex.h>

#include <clocksource/arm_arch_timer.h>

#include "sim.h"

#define BURST_WORDS	SZ_16K
/* Reading the counter is slow for QEMU, so only the start of each burst is timed. */
#define TIMED_WORDS	256
/* So many commands in a row get a timestamp each. More are pixels with D/C at the wrong level. */
#define STAMPED_COMMANDS	64

enum interval { CYCLE, HIGH, LOW, SETUP, HOLD, INTERVALS };

static struct {
	u64 data_lines, wr, dc, cs;
	unsigned int first_line, width;
	u64 levels, reported;

	/* In counter ticks. */
	u64 rose, fell, data_changed;
	u64 shortest[INTERVALS];

	/* Of the first word, as a burst may be recorded only in a later call. */
	u64 start_ns;
	struct sim_stack stack;

	unsigned int count, commands;
	u32 words[BURST_WORDS];
} bus;

/* The data lines and WR. */
u64 sim_parallel_lines;

static void measure(enum interval which, u64 ticks)
{
	bus.shortest[which] = min(bus.shortest[which], ticks);
}

static u64 shortest_ns(enum interval which)
{
	return min_t(u64, bus.shortest[which], U32_MAX) * NSEC_PER_SEC / arch_timer_get_cntfrq();
}

static void flush_burst(void)
{
	if (!bus.count)
		return;

	sim_record_locked(bus.start_ns, &bus.stack, bus.words, bus.count * sizeof(u32),
			  "parallel lines=%u dc=%d cycle=%llu high=%llu low=%llu setup=%llu hold=%llu resolution=%lu",
			  bus.width, !!(bus.levels & bus.dc), shortest_ns(CYCLE),
			  shortest_ns(HIGH), shortest_ns(LOW), shortest_ns(SETUP),
			  shortest_ns(HOLD), NSEC_PER_SEC / arch_timer_get_cntfrq());
	bus.count = 0;
	memset(bus.shortest, 0xff, sizeof(bus.shortest));
}

static void report_level(const char *pin, u64 lines)
{
	if (!(bus.levels & lines) != !(bus.reported & lines))
		sim_record_locked(ktime_get_boottime_ns(), NULL, NULL, 0, "pin name=%s level=%d",
				  pin, !!(bus.levels & lines));
}

/* Comes before any other record, which so finds the bus up to date. */
void sim_parallel_flush_locked(void)
{
	flush_burst();
	report_level("wr", bus.wr);
	report_level("db", bus.data_lines);
	bus.reported = bus.levels;
}

static void time_change(u64 changed, u64 levels)
{
	u64 now = __arch_counter_get_cntvct();

	if (changed & bus.data_lines) {
		measure(HOLD, now - bus.rose);
		bus.data_changed = now;
	}
	if (changed & levels & bus.wr) {
		measure(CYCLE, now - bus.rose);
		measure(LOW, now - bus.fell);
		measure(SETUP, now - bus.data_changed);
		bus.rose = now;
	} else if (changed & bus.wr) {
		measure(HIGH, now - bus.rose);
		bus.fell = now;
	}
}

static void strobe(void)
{
	if (!bus.count) {
		bus.start_ns = ktime_get_boottime_ns();
		sim_stack_save(&bus.stack);
	}
	bus.words[bus.count++] = (bus.levels & bus.data_lines) >> bus.first_line;

	bus.commands = bus.levels & bus.dc ? 0 : bus.commands + 1;
	if (bus.count == BURST_WORDS || (bus.commands && bus.commands <= STAMPED_COMMANDS))
		flush_burst();
}

void sim_parallel_change(u64 old, u64 levels)
{
	u64 changed = old ^ levels;

	spin_lock(&sim_trace_lock);
	bus.levels = levels;
	if ((changed & sim_parallel_lines) && !(levels & bus.cs)) {
		if (bus.count < TIMED_WORDS)
			time_change(changed, levels);
		if (changed & levels & bus.wr)
			strobe();
	}
	spin_unlock(&sim_trace_lock);
}

int sim_parallel_init(struct device *dev, const u32 *db, int width, int wr, int dc, int cs)
{
	int i;

	if (width < 0 || wr < 0 || dc < 0)
		return dev_err_probe(dev, -EINVAL,
				     "wiring: a bus needs 1 to 24 db-lines, wr-line and dc-line\n");

	for (i = 0; i < width; i++)
		if (db[i] != db[0] + i || db[i] >= 64)
			return dev_err_probe(dev, -EINVAL,
					     "wiring: db-lines must be consecutive, DB0 first\n");

	bus.width = width;
	bus.first_line = db[0];
	bus.data_lines = GENMASK_ULL(db[width - 1], db[0]);
	bus.wr = BIT_ULL(wr);
	sim_parallel_lines = bus.data_lines | bus.wr;
	bus.dc = BIT_ULL(dc);
	bus.cs = cs < 0 ? 0 : BIT_ULL(cs);
	memset(bus.shortest, 0xff, sizeof(bus.shortest));

	sim_record("pin name=db level=z");
	return 0;
}
