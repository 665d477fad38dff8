/* SPDX-License-Identifier: GPL-2.0-only */
/* compat/framebuffer.h has what the drivers need of this. */
