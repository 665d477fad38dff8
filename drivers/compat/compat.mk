# SPDX-License-Identifier: GPL-2.0-only
# Gives older kernels the interfaces that the drivers are written for. The including makefile names the
# folders to build with them in compat-users, relative to itself.

compat := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

# The headers in include/ are found only if the kernel has none of that name.
subdir-ccflags-y += -include $(obj)/compat-features.h -include $(compat)/compat.h -idirafter $(compat)/include

# Taken now, before kbuild adds the line above to its flags.
compat-cc := $(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) -include $(srctree)/include/linux/compiler_types.h \
	$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) -DKBUILD_MODNAME='"compat"' \
	$(if $(CONFIG_CC_IS_CLANG),-ferror-limit=0)

quiet_cmd_compat_probe = PROBE   $@
      cmd_compat_probe = $(compat-cc) -Wp,-MMD,$(depfile) -E $< -o /dev/null && \
			 $(CONFIG_SHELL) $(compat)/probe.sh $< $(compat-cc) >$@

targets += compat-features.h
$(obj)/compat-features.h: $(compat)/features.c $(compat)/probe.sh FORCE
	$(call if_changed_dep,compat_probe)

$(addprefix $(obj)/,$(compat-users)): $(obj)/compat-features.h
