// SPDX-License-Identifier: GPL-2.0-only
/* Command scripts in the firmware format of panel-mipi-dbi. */

#include <linux/device.h>
#include <linux/firmware.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "script.h"

#define SCRIPT_VERSION	1

/* The version is the byte after it. */
static const char script_magic[15] = "MIPI DBI";

#define HEADER_SIZE	(sizeof(script_magic) + 1)

/* A no-op with one parameter waits for that many milliseconds. */
bool panelkit_record_is_delay(const struct panelkit_record *record)
{
	return record->command == MIPI_DCS_NOP && record->len == 1;
}

/* Returns the record after @record, the first after NULL, and NULL after the last. */
const struct panelkit_record *panelkit_script_next(const struct panelkit_script *script,
						   const struct panelkit_record *record)
{
	size_t offset = record ? record->params + record->len - script->records : 0;

	return offset < script->size ? (const void *)&script->records[offset] : NULL;
}

static int script_check(struct device *dev, const char *name, const u8 *data, size_t size)
{
	const struct panelkit_record *record;
	size_t offset;

	if (size < HEADER_SIZE || memcmp(data, script_magic, sizeof(script_magic)))
		return dev_err_probe(dev, -EINVAL, "%s does not start with a MIPI DBI header\n",
				     name);

	if (data[HEADER_SIZE - 1] != SCRIPT_VERSION)
		return dev_err_probe(dev, -EINVAL, "%s has version %u, not %u\n", name,
				     data[HEADER_SIZE - 1], SCRIPT_VERSION);

	if (size == HEADER_SIZE)
		return dev_err_probe(dev, -EINVAL, "%s has no commands\n", name);

	for (offset = HEADER_SIZE; offset < size; offset += sizeof(*record) + record->len) {
		record = (const void *)&data[offset];

		if (size - offset < sizeof(*record) ||
		    size - offset - sizeof(*record) < record->len)
			return dev_err_probe(dev, -EINVAL,
					     "%s ends inside command %02Xh at offset %zu\n",
					     name, data[offset], offset);

		if (record->command == MIPI_DCS_NOP && record->len > 1)
			return dev_err_probe(dev, -EINVAL,
					     "%s has a delay of %u bytes, not 1, at offset %zu\n",
					     name, record->len, offset);
	}

	return 0;
}

/* Reads and checks the file that firmware-name gives. With no name, the script stays empty. */
int panelkit_script_load(struct device *dev, struct panelkit_script *script)
{
	const struct firmware *file;
	const char *name;
	int ret;

	if (!device_property_present(dev, "firmware-name"))
		return 0;

	ret = device_property_read_string(dev, "firmware-name", &name);
	if (ret)
		return dev_err_probe(dev, ret, "firmware-name is not a string\n");

	ret = request_firmware(&file, name, dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot load %s\n", name);

	ret = script_check(dev, name, file->data, file->size);
	if (!ret) {
		script->size = file->size - HEADER_SIZE;
		script->records = devm_kmemdup(dev, file->data + HEADER_SIZE, script->size,
					       GFP_KERNEL);
		if (!script->records)
			ret = -ENOMEM;
	}

	release_firmware(file);

	return ret;
}
