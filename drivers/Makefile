# SPDX-License-Identifier: GPL-2.0-only

obj-y += panel/ touch/

# Only for kernels older than the newest.
compat-users := panel touch
-include $(dir $(lastword $(MAKEFILE_LIST)))compat/compat.mk
