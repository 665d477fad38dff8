# SPDX-License-Identifier: GPL-2.0-only

panelkit-helper-y := common/bus.o common/mode.o common/power.o
panelkit-8080-y := common/8080.o
panelkit-dbi-y := common/dbi.o
panelkit-spi-y := common/spi.o

panelkit-ili9488-y := ili9488/core.o ili9488/dbi.o ili9488/rgb.o ili9488/script.o
panel-kingtech-pv035hv-8080-y := ili9488/panel-kingtech-pv035hv-8080.o
panel-kingtech-pv035hv-spi-y := ili9488/panel-kingtech-pv035hv-spi.o

panelkit-lvds-y := lvds/core.o
panel-leadtek-ltk080ftnlm29-y := lvds/panel-leadtek-ltk080ftnlm29.o
panel-ptec-pt1076104a-y := lvds/panel-ptec-pt1076104a.o
panel-zettler-atm1010l1-y := lvds/panel-zettler-atm1010l1.o

panelkit-rm69330-y := rm69330/core.o
panel-kingtech-pv13904py24g-dsi-y := rm69330/panel-kingtech-pv13904py24g-dsi.o
panel-kingtech-pv13904py24g-spi-y := rm69330/panel-kingtech-pv13904py24g-spi.o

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
