# SPDX-License-Identifier: GPL-2.0-only

panelkit-helper-y := panelkit-mode.o panelkit-power.o
obj-$(CONFIG_PANELKIT_HELPER) += panelkit-helper.o
obj-$(CONFIG_PANELKIT_LVDS) += panelkit-lvds.o

obj-$(CONFIG_DRM_PANEL_LEADTEK_LTK080FTNLM29) += panel-leadtek-ltk080ftnlm29.o
obj-$(CONFIG_DRM_PANEL_PTEC_PT1076104A) += panel-ptec-pt1076104a.o
obj-$(CONFIG_DRM_PANEL_ZETTLER_ATM1010L1) += panel-zettler-atm1010l1.o
