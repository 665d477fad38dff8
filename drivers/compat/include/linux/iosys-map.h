/* SPDX-License-Identifier: GPL-2.0-only */
/* An address in system or I/O memory. */

#ifndef PANELKIT_COMPAT_LINUX_IOSYS_MAP_H
#define PANELKIT_COMPAT_LINUX_IOSYS_MAP_H

#ifdef HAVE_DMA_BUF_MAP
#include <linux/dma-buf-map.h>

#define iosys_map	dma_buf_map
#else
#include <linux/types.h>

struct iosys_map {
	void *vaddr;
	bool is_iomem;
};
#endif

#define IOSYS_MAP_INIT_VADDR(address)	{ .vaddr = (address) }

#endif
