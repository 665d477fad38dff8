/* SPDX-License-Identifier: GPL-2.0-only */
/* From framebuffer pixels to those of a bus. */

#ifndef PANELKIT_PIXELS_H
#define PANELKIT_PIXELS_H

#include "bus.h"

size_t panelkit_pixels_buffer_size(enum panelkit_format format, unsigned int count);
u8 *panelkit_pixels_convert(u8 *dst, enum panelkit_format format, const u8 *src, u32 fourcc,
			    unsigned int count);

#endif
