# SPDX-License-Identifier: GPL-2.0-only

panelkit-helper-y := panelkit-bus.o panelkit-mode.o panelkit-power.o
panelkit-dbi-y := panelkit-dbi-drm.o panelkit-pixels.o
panelkit-ili9488-y := ili9488-core.o ili9488-dbi.o ili9488-rgb.o panelkit-script.o

obj-$(CONFIG_PANELKIT_HELPER) += panelkit-helper.o
obj-$(CONFIG_PANELKIT_8080) += panelkit-8080.o
obj-$(CONFIG_PANELKIT_DBI) += panelkit-dbi.o
obj-$(CONFIG_PANELKIT_ILI9488) += panelkit-ili9488.o
obj-$(CONFIG_PANELKIT_LVDS) += panelkit-lvds.o
obj-$(CONFIG_PANELKIT_RM69330) += panelkit-rm69330.o
obj-$(CONFIG_PANELKIT_SPI) += panelkit-spi.o

obj-$(CONFIG_DRM_PANEL_KINGTECH_PV035HV_8080) += panel-kingtech-pv035hv-8080.o
obj-$(CONFIG_DRM_PANEL_KINGTECH_PV035HV_SPI) += panel-kingtech-pv035hv-spi.o
obj-$(CONFIG_DRM_PANEL_KINGTECH_PV13904PY24G_DSI) += panel-kingtech-pv13904py24g-dsi.o
obj-$(CONFIG_DRM_PANEL_KINGTECH_PV13904PY24G_SPI) += panel-kingtech-pv13904py24g-spi.o
obj-$(CONFIG_DRM_PANEL_LEADTEK_LTK080FTNLM29) += panel-leadtek-ltk080ftnlm29.o
obj-$(CONFIG_DRM_PANEL_PTEC_PT1076104A) += panel-ptec-pt1076104a.o
obj-$(CONFIG_DRM_PANEL_ZETTLER_ATM1010L1) += panel-zettler-atm1010l1.o
