/* SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause */
/* The values that the boards need, for listing them before a kernel tree is unpacked. */
#define IRQ_TYPE_EDGE_FALLING 2
