// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parade TMA525B capacitive touch controller, as in the PV13904PY24G.
 *
 * There is no public datasheet. The protocol is known from other public drivers.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>

#define T_POWER_TO_RESET_MS	10
#define T_RESET_LOW_MS		5
#define T_BOOT_MS		120

#define VCC_OFF_ATTEMPTS	3
#define READ_ATTEMPTS		3

#define TMA525B_REG_REPORT	0x01
#define TMA525B_REPORT_TOUCH	0x01
#define TMA525B_MAX_REPORT	264
#define TMA525B_MAX_CONTACTS	4
#define TMA525B_DEFAULT_SIZE	454

#define TMA525B_COUNT		GENMASK(4, 0)
#define TMA525B_TYPE		GENMASK(2, 0)
#define TMA525B_TYPE_PROXIMITY	1
#define TMA525B_ID		GENMASK(4, 0)
#define TMA525B_EVENT		GENMASK(6, 5)
#define TMA525B_EVENT_LIFT	3

struct tma525b_record {
	u8 type;
	u8 event_id;
	__le16 x;
	__le16 y;
	u8 pressure;
	u8 major;
	u8 minor;
	u8 orientation;
} __packed;

struct tma525b_report {
	__le16 length;
	u8 id;
	__le16 time;
	u8 count;
	u8 noise;
	struct tma525b_record records[];
} __packed;

struct tma525b {
	struct i2c_client *client;
	struct input_dev *input;
	struct touchscreen_properties properties;
	struct regulator *vcc;
	struct gpio_desc *reset;
	/* Both are protected by the input device's mutex. */
	bool vcc_on;
	bool running;
	u8 buffer[TMA525B_MAX_REPORT];
};

static int tma525b_read(struct tma525b *ts, u16 len)
{
	struct i2c_client *client = ts->client;
	u8 reg = TMA525B_REG_REPORT;
	struct i2c_msg messages[] = {
		{ .addr = client->addr, .buf = &reg, .len = 1 },
		{ .addr = client->addr, .buf = ts->buffer, .len = len, .flags = I2C_M_RD },
	};
	int ret;

	ret = i2c_transfer(client->adapter, messages, ARRAY_SIZE(messages));
	if (ret == ARRAY_SIZE(messages))
		return 0;

	return ret < 0 ? ret : -EIO;
}

/* Returns the number of records, -ENODATA if there is no touch report, or an error. */
static int tma525b_read_report(struct tma525b *ts)
{
	const struct tma525b_report *report = (const void *)ts->buffer;
	unsigned int length, count;
	int ret;

	ret = tma525b_read(ts, sizeof(report->length));
	if (ret)
		return ret;

	/* An empty buffer reads as a length of 0, of 2, or with a high byte of FFh. */
	length = le16_to_cpu(report->length);
	if (length <= sizeof(report->length) || length >= 0xff00)
		return -ENODATA;

	/* Even a report that is too long is read, as that releases the interrupt line. */
	ret = tma525b_read(ts, min_t(unsigned int, length, sizeof(ts->buffer)));
	if (ret)
		return ret;

	if (length > sizeof(ts->buffer))
		return -EPROTO;

	if (report->id != TMA525B_REPORT_TOUCH)
		return -ENODATA;

	/* The report may have been replaced between the two reads. */
	length = min_t(unsigned int, length, le16_to_cpu(report->length));
	if (length < sizeof(*report))
		return -EPROTO;

	count = FIELD_GET(TMA525B_COUNT, report->count);
	if (struct_size(report, records, count) > length)
		return -EPROTO;

	return count;
}

static void tma525b_report_contact(struct tma525b *ts, const struct tma525b_record *record)
{
	struct input_dev *input = ts->input;
	int slot;

	if (FIELD_GET(TMA525B_EVENT, record->event_id) == TMA525B_EVENT_LIFT ||
	    FIELD_GET(TMA525B_TYPE, record->type) == TMA525B_TYPE_PROXIMITY)
		return;

	slot = input_mt_get_slot_by_key(input, FIELD_GET(TMA525B_ID, record->event_id));
	if (slot < 0)
		return;

	input_mt_slot(input, slot);
	input_mt_report_slot_state(input, MT_TOOL_FINGER, true);
	/* An inverted axis would wrap around beyond its maximum. */
	touchscreen_report_pos(input, &ts->properties,
			       min_t(unsigned int, le16_to_cpu(record->x), ts->properties.max_x),
			       min_t(unsigned int, le16_to_cpu(record->y), ts->properties.max_y),
			       true);
	input_report_abs(input, ABS_MT_PRESSURE, record->pressure);
	input_report_abs(input, ABS_MT_TOUCH_MAJOR, record->major);
	input_report_abs(input, ABS_MT_TOUCH_MINOR, record->minor);
}

/* Contacts that were not reported since the last call are released. */
static void tma525b_sync(struct tma525b *ts)
{
	input_mt_sync_frame(ts->input);
	input_sync(ts->input);
}

static bool tma525b_bus_failed(int count)
{
	return count < 0 && count != -ENODATA && count != -EPROTO;
}

static int tma525b_reset(struct tma525b *ts)
{
	int count;

	gpiod_set_value_cansleep(ts->reset, 1);
	fsleep(T_RESET_LOW_MS * USEC_PER_MSEC);
	gpiod_set_value_cansleep(ts->reset, 0);
	msleep(T_BOOT_MS);

	/* Finds out that it is there, and releases an interrupt line that booting left low. */
	count = tma525b_read_report(ts);

	return tma525b_bus_failed(count) ? count : 0;
}

static irqreturn_t tma525b_irq(int irq, void *data)
{
	struct tma525b *ts = data;
	const struct tma525b_report *report = (const void *)ts->buffer;
	int i, count, attempts = READ_ATTEMPTS;

	do {
		count = tma525b_read_report(ts);
	} while (tma525b_bus_failed(count) && --attempts);

	if (count == -ENODATA)
		return IRQ_HANDLED;

	/* A lost report may have been a lift, so it releases every contact. */
	for (i = 0; i < count; i++)
		tma525b_report_contact(ts, &report->records[i]);
	tma525b_sync(ts);

	if (count < 0)
		dev_warn_ratelimited(&ts->client->dev, "dropped a report: %pe\n", ERR_PTR(count));

	/* While a report is unread, there is no further edge. */
	if (tma525b_bus_failed(count))
		tma525b_reset(ts);

	return IRQ_HANDLED;
}

/* A supply that will not go off keeps its enable count until the next power-off. */
static void tma525b_power_off(void *data)
{
	struct tma525b *ts = data;
	int attempt;

	gpiod_set_value_cansleep(ts->reset, 1);

	for (attempt = 0; ts->vcc_on && attempt < VCC_OFF_ATTEMPTS; attempt++)
		ts->vcc_on = regulator_disable(ts->vcc) && regulator_is_enabled(ts->vcc);
}

static int tma525b_power_on(struct tma525b *ts)
{
	int ret;

	if (!ts->vcc_on) {
		ret = regulator_enable(ts->vcc);
		if (ret)
			return ret;
		ts->vcc_on = true;
	}

	fsleep(T_POWER_TO_RESET_MS * USEC_PER_MSEC);

	ret = tma525b_reset(ts);
	if (ret)
		tma525b_power_off(ts);

	return ret;
}

static int tma525b_start(struct tma525b *ts)
{
	int ret;

	if (ts->running)
		return 0;

	ret = tma525b_power_on(ts);
	if (ret) {
		dev_err(&ts->client->dev, "cannot start the controller: %pe\n", ERR_PTR(ret));
		return ret;
	}

	ts->running = true;
	enable_irq(ts->client->irq);

	return 0;
}

static void tma525b_stop(struct tma525b *ts)
{
	if (!ts->running)
		return;

	disable_irq(ts->client->irq);
	ts->running = false;
	tma525b_sync(ts);
	tma525b_power_off(ts);
}

static int tma525b_open(struct input_dev *input)
{
	return tma525b_start(input_get_drvdata(input));
}

static void tma525b_close(struct input_dev *input)
{
	tma525b_stop(input_get_drvdata(input));
}

static int tma525b_init_input(struct device *dev, struct tma525b *ts)
{
	struct input_dev *input;

	input = devm_input_allocate_device(dev);
	if (!input)
		return -ENOMEM;

	ts->input = input;
	input_set_drvdata(input, ts);
	input->name = "Parade TMA525B Touchscreen";
	input->id.bustype = BUS_I2C;
	input->open = tma525b_open;
	input->close = tma525b_close;

	input_set_abs_params(input, ABS_MT_POSITION_X, 0, TMA525B_DEFAULT_SIZE - 1, 0, 0);
	input_set_abs_params(input, ABS_MT_POSITION_Y, 0, TMA525B_DEFAULT_SIZE - 1, 0, 0);
	input_set_abs_params(input, ABS_MT_PRESSURE, 0, U8_MAX, 0, 0);
	input_set_abs_params(input, ABS_MT_TOUCH_MAJOR, 0, U8_MAX, 0, 0);
	input_set_abs_params(input, ABS_MT_TOUCH_MINOR, 0, U8_MAX, 0, 0);
	touchscreen_parse_properties(input, true, &ts->properties);

	return input_mt_init_slots(input, TMA525B_MAX_CONTACTS,
				   INPUT_MT_DIRECT | INPUT_MT_DROP_UNUSED);
}

static int tma525b_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct tma525b *ts;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -ENXIO, "the adapter cannot do plain I2C transfers\n");

	if (client->irq <= 0)
		return dev_err_probe(dev, -EINVAL, "the interrupt is missing\n");

	ts = devm_kzalloc(dev, sizeof(*ts), GFP_KERNEL);
	if (!ts)
		return -ENOMEM;

	ts->client = client;
	i2c_set_clientdata(client, ts);

	ts->vcc = devm_regulator_get(dev, "vcc");
	if (IS_ERR(ts->vcc))
		return dev_err_probe(dev, PTR_ERR(ts->vcc), "cannot get vcc-supply\n");

	ts->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(ts->reset))
		return dev_err_probe(dev, PTR_ERR(ts->reset), "cannot get reset-gpios\n");

	ret = devm_add_action_or_reset(dev, tma525b_power_off, ts);
	if (ret)
		return ret;

	/* It has power only while the input device is open. */
	ret = tma525b_power_on(ts);
	if (ret)
		return dev_err_probe(dev, ret, "cannot start the controller\n");
	tma525b_power_off(ts);

	ret = tma525b_init_input(dev, ts);
	if (ret)
		return ret;

	ret = devm_request_threaded_irq(dev, client->irq, NULL, tma525b_irq,
					IRQF_ONESHOT | IRQF_NO_AUTOEN, client->name, ts);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the interrupt\n");

	return input_register_device(ts->input);
}

static void tma525b_shutdown(struct i2c_client *client)
{
	struct tma525b *ts = i2c_get_clientdata(client);

	mutex_lock(&ts->input->mutex);
	tma525b_stop(ts);
	mutex_unlock(&ts->input->mutex);
}

/*
 * As a wakeup source it keeps running, and the I2C core arms the interrupt. The
 * handler is held back until the adapter has resumed.
 */
static int tma525b_suspend(struct device *dev)
{
	struct tma525b *ts = dev_get_drvdata(dev);

	mutex_lock(&ts->input->mutex);
	if (!device_may_wakeup(dev))
		tma525b_stop(ts);
	mutex_unlock(&ts->input->mutex);

	disable_irq(ts->client->irq);

	return 0;
}

static int tma525b_resume(struct device *dev)
{
	struct tma525b *ts = dev_get_drvdata(dev);
	int ret = 0;

	enable_irq(ts->client->irq);

	mutex_lock(&ts->input->mutex);
	if (input_device_enabled(ts->input))
		ret = tma525b_start(ts);
	mutex_unlock(&ts->input->mutex);

	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(tma525b_pm_ops, tma525b_suspend, tma525b_resume);

static const struct of_device_id tma525b_of_match[] = {
	{ .compatible = "parade,tma525b" },
	{ }
};
MODULE_DEVICE_TABLE(of, tma525b_of_match);

static const struct i2c_device_id tma525b_ids[] = {
	{ "tma525b" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tma525b_ids);

static struct i2c_driver tma525b_driver = {
	.probe = tma525b_probe,
	.shutdown = tma525b_shutdown,
	.id_table = tma525b_ids,
	.driver = {
		.name = "tma525b",
		.of_match_table = tma525b_of_match,
		.pm = pm_sleep_ptr(&tma525b_pm_ops),
	},
};
module_i2c_driver(tma525b_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Parade TMA525B touchscreen driver");
MODULE_LICENSE("GPL");
