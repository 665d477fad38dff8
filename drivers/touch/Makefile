# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_TOUCHSCREEN_TMA525B) += tma525b.o
