/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The format helpers. Only what the drivers ask of them is here: from system
 * memory into system memory, with no padding between the lines of the result.
 */

#ifndef PANELKIT_COMPAT_FORMAT_H
#define PANELKIT_COMPAT_FORMAT_H

#include <linux/iosys-map.h>
#include <linux/unaligned.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

static inline u8 *compat_line_bgr888(u8 *dst, const u8 *src, unsigned int count)
{
	/* Two at a time: the loop's own work is as much as a pixel's. */
	for (; count >= 2; count -= 2, src += 8, dst += 6) {
		u32 second = get_unaligned_le32(src + 4);

		put_unaligned_be32(get_unaligned_le32(src) << 8 | (second >> 16 & 0xff), dst);
		put_unaligned_be16(second, dst + 4);
	}

	if (count)
		put_unaligned_be24(get_unaligned_le32(src), dst);

	return dst + count * 3;
}

static inline u8 *compat_line_rgb565be(u8 *dst, const u8 *src, unsigned int count)
{
	for (; count; count--, src += 4, dst += 2) {
		u32 pixel = get_unaligned_le32(src);

		put_unaligned_be16((pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) |
				   (pixel >> 3 & 0x001f), dst);
	}

	return dst;
}

static inline u8 *compat_line_swab16(u8 *dst, const u8 *src, unsigned int count)
{
	for (; count; count--, src += 2, dst += 2)
		put_unaligned_be16(get_unaligned_le16(src), dst);

	return dst;
}

static inline void compat_convert(struct iosys_map *dst, const struct iosys_map *src,
				  const struct drm_framebuffer *fb, const struct drm_rect *clip,
				  u8 *(*convert_line)(u8 *dst, const u8 *src, unsigned int count))
{
	const u8 *first = src->vaddr + clip->x1 * fb->format->cpp[0];
	u8 *end = dst->vaddr;
	size_t y;

	for (y = clip->y1; y < clip->y2; y++)
		end = convert_line(end, first + y * fb->pitches[0], drm_rect_width(clip));
}

#if !defined(HAVE_XRGB8888_TO_BGR888) || !defined(HAVE_FORMAT_CONV_STATE)
#define drm_fb_xrgb8888_to_bgr888(dst, pitch, src, fb, clip, ...) \
	compat_convert(dst, src, fb, clip, compat_line_bgr888)
#endif

#if !defined(HAVE_XRGB8888_TO_RGB565BE) || !defined(HAVE_FORMAT_CONV_STATE)
#define drm_fb_xrgb8888_to_rgb565be(dst, pitch, src, fb, clip, ...) \
	compat_convert(dst, src, fb, clip, compat_line_rgb565be)
#endif

#ifndef HAVE_FORMAT_CONV_STATE
#define drm_fb_swab(dst, pitch, src, fb, clip, ...) \
	compat_convert(dst, src, fb, clip, compat_line_swab16)
#endif

#endif
