/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drivers are written for the newest mainline kernel, and this header, which
 * precedes each of their files, gives its interfaces to older ones. It chooses by
 * the compile tests of features.c, because a vendor's version number says
 * nothing of its backports.
 */

#ifndef PANELKIT_COMPAT_COMPAT_H
#define PANELKIT_COMPAT_COMPAT_H

#include "base.h"
#include "format.h"
#include "framebuffer.h"
#include "panel.h"

/* Last, as they rename what the kernel's headers must see as it is. */
#include "kms.h"
#include "dsi.h"

#endif
