/* SPDX-License-Identifier: GPL-2.0-only */
/* Files of the host, through Arm semihosting. To the guest, a call is one instruction. */

#ifndef PANELKIT_SIM_SEMIHOST_H
#define PANELKIT_SIM_SEMIHOST_H

#include <linux/string.h>

#define SEMIHOST_OPEN		0x01
/* These two return the number of bytes that they did not transfer. */
#define SEMIHOST_WRITE		0x05
#define SEMIHOST_READ		0x06
#define SEMIHOST_SEEK		0x0a

#define SEMIHOST_MODE_READ	1
#define SEMIHOST_MODE_UPDATE	3
#define SEMIHOST_MODE_WRITE	5

static inline long semihost(unsigned long op, unsigned long a, unsigned long b, unsigned long c)
{
	unsigned long block[] = { a, b, c };
	long ret;

	asm volatile("mov x0, %1\n\tmov x1, %2\n\thlt #0xf000\n\tmov %0, x0"
		     : "=r"(ret) : "r"(op), "r"(block) : "x0", "x1", "memory");
	return ret;
}

static inline long semihost_open(const char *path, unsigned long mode)
{
	return semihost(SEMIHOST_OPEN, (unsigned long)path, mode, strlen(path));
}

#endif
