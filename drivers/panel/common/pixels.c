// SPDX-License-Identifier: GPL-2.0-only
/* From framebuffer pixels to those of a bus. */

#include <drm/drm_fourcc.h>

#include "../../compat.h"
#include "pixels.h"

/* A three-byte pixel is stored as four bytes, of which the next pixel overwrites the last. */
#define SPARE_BYTES	1

static u8 *xrgb8888_to_rgb888(u8 *dst, const u8 *src, unsigned int count)
{
	/* Two at a time: the loop's own work is as much as a pixel's. */
	for (; count >= 2; count -= 2, src += 8, dst += 6) {
		put_unaligned_be32(get_unaligned_le32(src) << 8, dst);
		put_unaligned_be32(get_unaligned_le32(src + 4) << 8, dst + 3);
	}

	if (count)
		put_unaligned_be32(get_unaligned_le32(src) << 8, dst);

	return dst + count * 3;
}

static u8 *xrgb8888_to_rgb565(u8 *dst, const u8 *src, unsigned int count)
{
	for (; count; count--, src += 4, dst += 2) {
		u32 pixel = get_unaligned_le32(src);

		put_unaligned_be16((pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) |
				   (pixel >> 3 & 0x001f), dst);
	}

	return dst;
}

/* The high bits of each channel are repeated below it, so that white stays white. */
static u8 *rgb565_to_rgb888(u8 *dst, const u8 *src, unsigned int count)
{
	for (; count; count--, src += 2, dst += 3) {
		u32 pixel = get_unaligned_le16(src);
		u32 red_blue = (pixel & 0xf800) << 16 | (pixel & 0x001f) << 11;
		u32 green = (pixel & 0x07e0) << 13;

		put_unaligned_be32(red_blue | (red_blue >> 5 & 0x07000700) |
				   green | (green >> 6 & 0x00030000), dst);
	}

	return dst;
}

static u8 *rgb565_to_rgb565(u8 *dst, const u8 *src, unsigned int count)
{
	for (; count; count--, src += 2, dst += 2)
		put_unaligned_be16(get_unaligned_le16(src), dst);

	return dst;
}

size_t panelkit_pixels_buffer_size(enum panelkit_format format, unsigned int count)
{
	return format == PANELKIT_RGB565 ? count * 2 : count * 3 + SPARE_BYTES;
}

/*
 * Converts @count pixels of XRGB8888 or RGB565, and returns the end of the
 * result. RGB666 is RGB888 of which the controller ignores the low bits.
 */
u8 *panelkit_pixels_convert(u8 *dst, enum panelkit_format format, const u8 *src, u32 fourcc,
			    unsigned int count)
{
	if (fourcc == DRM_FORMAT_RGB565)
		return format == PANELKIT_RGB565 ? rgb565_to_rgb565(dst, src, count) :
						   rgb565_to_rgb888(dst, src, count);

	return format == PANELKIT_RGB565 ? xrgb8888_to_rgb565(dst, src, count) :
					   xrgb8888_to_rgb888(dst, src, count);
}
