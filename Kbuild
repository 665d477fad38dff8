# SPDX-License-Identifier: GPL-2.0-only
# Out-of-tree build of the shipping modules. It stands in for drivers/Kconfig:
# every driver that the kernel's configuration can support becomes a module.

panelkit-missing = $(strip $(foreach o,$(1),$(if $(CONFIG_$(o)),,CONFIG_$(o))))

# $(call panelkit-driver,NAME,OPTIONS THAT IT NEEDS,SYMBOLS TO SET)
define panelkit-driver
ifeq ($(call panelkit-missing,$(2)),)
panelkit-symbols += $(addprefix CONFIG_,$(3))
else ifeq ($(notdir $(firstword $(MAKEFILE_LIST))),Makefile.build)
$$(info panelkit: leaving out $(1): the kernel lacks $(call panelkit-missing,$(2)))
endif
endef

panelkit-base := OF GPIOLIB REGULATOR DRM DRM_PANEL BACKLIGHT_CLASS_DEVICE VIDEOMODE_HELPERS
panelkit-lvds := PANELKIT_HELPER PANELKIT_LVDS

$(eval $(call panelkit-driver,panel-leadtek-ltk080ftnlm29,$(panelkit-base),\
	$(panelkit-lvds) DRM_PANEL_LEADTEK_LTK080FTNLM29))
$(eval $(call panelkit-driver,panel-ptec-pt1076104a,$(panelkit-base),\
	$(panelkit-lvds) DRM_PANEL_PTEC_PT1076104A))
$(eval $(call panelkit-driver,panel-zettler-atm1010l1,$(panelkit-base),\
	$(panelkit-lvds) DRM_PANEL_ZETTLER_ATM1010L1))

$(foreach s,$(sort $(panelkit-symbols)),$(eval export $(s) := m))

obj-m += drivers/panel/
