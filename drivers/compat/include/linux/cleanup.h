/* SPDX-License-Identifier: GPL-2.0-only */
/* compat/base.h has what the drivers need of this. */
