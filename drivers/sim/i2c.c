// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C adapter on which every address answers. A read returns what the guest
 * has put in the "reply" attribute for the first byte of the latest write.
 */

#include <linux/hex.h>
#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/sysfs.h>

#include "compat.h"
#include "sim.h"

#define REPLY_BYTES	512

struct sim_i2c {
	struct i2c_adapter adapter;
	/* Keeps a reply from changing within a transfer. */
	struct mutex lock;
	u8 command;
	u8 replies[256][REPLY_BYTES];
};

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct sim_i2c *sim = i2c_get_adapdata(adapter);
	struct i2c_msg *msg;

	if (sim_fault("transfer", "i2c"))
		return -ENXIO;

	mutex_lock(&sim->lock);
	for (msg = messages; msg < messages + count; msg++) {
		if (msg->flags & I2C_M_RD)
			memcpy(msg->buf, sim->replies[sim->command], msg->len);
		else if (msg->len)
			sim->command = msg->buf[0];

		sim_record_data(msg->buf, msg->len, "i2c address=%u read=%d", msg->addr,
				!!(msg->flags & I2C_M_RD));
	}
	mutex_unlock(&sim->lock);

	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_transfer,
	.functionality = sim_i2c_functionality,
};

static const struct i2c_adapter_quirks sim_i2c_quirks = {
	.max_read_len = REPLY_BYTES,
};

/* Takes hexadecimal: the command, and then its reply, which zeros follow. */
static ssize_t reply_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct sim_i2c *sim = dev_get_drvdata(dev);
	size_t digits = strcspn(buf, "\n");
	u8 bytes[1 + REPLY_BYTES] = {};

	if (!digits || digits % 2 || digits / 2 > sizeof(bytes) || hex2bin(bytes, buf, digits / 2))
		return -EINVAL;

	mutex_lock(&sim->lock);
	memcpy(sim->replies[bytes[0]], &bytes[1], REPLY_BYTES);
	mutex_unlock(&sim->lock);

	return count;
}
static DEVICE_ATTR_WO(reply);

static struct attribute *sim_i2c_attrs[] = {
	&dev_attr_reply.attr,
	NULL
};
ATTRIBUTE_GROUPS(sim_i2c);

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_i2c *sim;

	sim = devm_kzalloc(dev, sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return -ENOMEM;

	mutex_init(&sim->lock);
	platform_set_drvdata(pdev, sim);

	strscpy(sim->adapter.name, "panelkit-sim", sizeof(sim->adapter.name));
	sim->adapter.owner = THIS_MODULE;
	sim->adapter.algo = &sim_i2c_algorithm;
	sim->adapter.quirks = &sim_i2c_quirks;
	sim->adapter.dev.parent = dev;
	sim->adapter.dev.of_node = dev->of_node;
	i2c_set_adapdata(&sim->adapter, sim);

	return devm_i2c_add_adapter(dev, &sim->adapter);
}

static const struct of_device_id sim_i2c_of_match[] = {
	{ .compatible = "panelkit,sim-i2c" },
	{ }
};

struct platform_driver sim_i2c_driver = {
	.probe = sim_i2c_probe,
	.driver = {
		.name = "panelkit-sim-i2c",
		.of_match_table = sim_i2c_of_match,
		.dev_groups = sim_i2c_groups,
	},
};
