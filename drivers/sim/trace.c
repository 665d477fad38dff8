// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the trace to the host through Arm semihosting. A semihosting call is
 * one instruction to the guest, so recording a frame moves no timestamp, a slow
 * host stalls the guest rather than dropping records, and a panic loses nothing.
 */

#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/moduleparam.h>
#include <linux/sizes.h>

#include "semihost.h"
#include "sim.h"

/* A signal on the host cuts a write short; this many in a row is a dead host. */
#define MAX_STALLS		1000

static char *trace_path = "trace";
module_param(trace_path, charp, 0);
MODULE_PARM_DESC(trace_path, "File on the host that receives the trace");

/* Orders the records, and guards the state below and the 8080 sampler's. */
DEFINE_SPINLOCK(sim_trace_lock);
static long trace_fd;
static u64 trace_records;
static char trace_line[512];

static void trace_write(const void *data, size_t len)
{
	unsigned int stalls = 0;

	while (len && stalls < MAX_STALLS) {
		size_t chunk = min_t(size_t, len, SZ_64K);
		size_t left = semihost(SEMIHOST_WRITE, trace_fd, (unsigned long)data, chunk);

		if (left >= chunk) {
			stalls++;
			continue;
		}
		stalls = 0;
		data += chunk - left;
		len -= chunk - left;
	}
}

static __printf(4, 0) void trace_emit(u64 ns, const void *data, size_t len,
				      const char *fmt, va_list args)
{
	const size_t room = sizeof(trace_line) - sizeof(" raw=18446744073709551615\n");
	size_t n;

	/* A record that is counted but not written shows as lost at the end. */
	trace_records++;

	n = scnprintf(trace_line, room, "%llu ", ns);
	n += vsnprintf(trace_line + n, room - n, fmt, args);
	if (n >= room)
		return;
	if (len)
		n += sprintf(trace_line + n, " raw=%zu", len);
	trace_line[n++] = '\n';

	trace_write(trace_line, n);
	trace_write(data, len);
}

void sim_record_locked(u64 ns, const void *data, size_t len, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	trace_emit(ns, data, len, fmt, args);
	va_end(args);
}

void sim_record_data(const void *data, size_t len, const char *fmt, ...)
{
	va_list args;

	spin_lock(&sim_trace_lock);
	sim_parallel_flush_locked();
	va_start(args, fmt);
	trace_emit(ktime_get_boottime_ns(), data, len, fmt, args);
	va_end(args);
	spin_unlock(&sim_trace_lock);
}

int sim_trace_open(void)
{
	static const char header[] = "panelkit-trace 1\n";

	trace_fd = semihost_open(trace_path, SEMIHOST_MODE_WRITE);
	if (trace_fd < 0) {
		pr_err("panelkit-sim: the host cannot open %s\n", trace_path);
		return -EIO;
	}

	trace_write(header, sizeof(header) - 1);
	return 0;
}

void sim_trace_close(void)
{
	spin_lock(&sim_trace_lock);
	sim_parallel_flush_locked();
	sim_record_locked(ktime_get_boottime_ns(), NULL, 0, "end records=%llu", trace_records);
	spin_unlock(&sim_trace_lock);
}
