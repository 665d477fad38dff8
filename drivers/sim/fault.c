// SPDX-License-Identifier: GPL-2.0-only
/* Fault injection, armed through the module's parameters. */

#include <linux/moduleparam.h>

#include "sim.h"

static unsigned int fail_in;
module_param(fail_in, uint, 0644);
MODULE_PARM_DESC(fail_in, "Counts regulator, GPIO and bus operations down; the last one fails");

static bool no_te;
module_param(no_te, bool, 0644);
MODULE_PARM_DESC(no_te, "The tearing-effect signal does not arrive");

/* Returns true if the calling operation is to fail and have no effect. */
bool sim_fault(const char *operation, const char *target)
{
	if (!fail_in || --fail_in)
		return false;

	sim_record("fault operation=%s target=%s", operation, target);
	return true;
}

bool sim_te_withheld(void)
{
	return READ_ONCE(no_te);
}
