// SPDX-License-Identifier: GPL-2.0-only
/* The Ilitek ILI9488 in the PV035HV: power, reset and set-up. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>

#include <video/mipi_display.h>

#include "ili9488.h"

/* The controller's waits. */
#define T_RESET_LOW_US			10
#define T_RESET_TO_COMMAND_MS		5
#define T_SOFT_RESET_TO_COMMAND_MS	120
#define T_RESET_TO_SLEEP_OUT_MS		120
#define T_SLEEP_OUT_TO_COMMAND_MS	5
#define T_SLEEP_OUT_TO_SLEEP_IN_MS	120
#define T_SLEEP_IN_MS			120
/* Section 6 of the module's datasheet, for a controller that is out of sleep. */
#define T_RESET_TO_POWER_OFF_MS		120

#define ILI9488_INTERFACE_MODE		0xb0
#define ILI9488_DISPLAY_FUNCTION	0xb6
#define ILI9488_PIXELS_FROM_BUS		0x02
#define ILI9488_PIXELS_FROM_RGB_PORT	0x30

#define ILI9488_FORMAT_RGB565		0x55
#define ILI9488_FORMAT_RGB666		0x66

#define ADDRESS_MIRROR_ROWS		BIT(7)
#define ADDRESS_MIRROR_COLUMNS		BIT(6)
#define ADDRESS_EXCHANGE		BIT(5)
#define ADDRESS_BGR			BIT(3)

/* Assumed from another module with this controller. A vendor init overrides it. */
#define ADDRESS_UPRIGHT			(ADDRESS_MIRROR_COLUMNS | ADDRESS_BGR)

#define NUM_IM_PINS			3

/*
 * A vendor init is a whole power-on sequence. These commands of it are left to
 * the driver, which knows the interface and keeps their order and waits.
 */
static bool ili9488_owns(u8 command)
{
	switch (command) {
	case MIPI_DCS_SOFT_RESET:
	case MIPI_DCS_ENTER_SLEEP_MODE:
	case MIPI_DCS_EXIT_SLEEP_MODE:
	case MIPI_DCS_SET_DISPLAY_OFF:
	case MIPI_DCS_SET_DISPLAY_ON:
	case MIPI_DCS_WRITE_MEMORY_START:
	case MIPI_DCS_WRITE_MEMORY_CONTINUE:
	case MIPI_DCS_SET_ADDRESS_MODE:
	case MIPI_DCS_SET_PIXEL_FORMAT:
	case ILI9488_DISPLAY_FUNCTION:
		return true;
	default:
		return false;
	}
}

static int ili9488_send_vendor_init(struct ili9488 *ili)
{
	const struct panelkit_record *record = NULL;
	int ret;

	while ((record = panelkit_script_next(&ili->vendor_init, record))) {
		if (panelkit_record_is_delay(record)) {
			panelkit_wait(record->params[0]);
		} else if (!ili9488_owns(record->command)) {
			ret = panelkit_bus_write(ili->bus, record->command, record->params,
						 record->len);
			if (ret)
				return ret;
		}
	}

	return 0;
}

/* Only a diagnostic: many boards leave SDO open without saying so. */
static void ili9488_check_presence(struct ili9488 *ili)
{
	u8 mode;

	if (panelkit_bus_read(ili->bus, MIPI_DCS_GET_POWER_MODE, &mode))
		return;

	if (mode == 0x00 || mode == 0xff)
		dev_warn_once(ili->bus->dev,
			      "no answer (%02Xh): check IM2:0 and reset, or add write-only if SDO is not wired\n",
			      mode);
}

static int ili9488_configure(struct ili9488 *ili)
{
	u8 format = ili->format == PANELKIT_RGB565 ? ILI9488_FORMAT_RGB565 : ILI9488_FORMAT_RGB666;
	struct panelkit_bus *bus = ili->bus;
	int ret;

	ili9488_check_presence(ili);

	/* The glass is normally black, and the controller's default suits normally white. */
	ret = panelkit_bus_command(bus, MIPI_DCS_ENTER_INVERT_MODE) ?:
	      ili9488_send_vendor_init(ili) ?:
	      panelkit_bus_set(bus, MIPI_DCS_SET_ADDRESS_MODE, ili->address_mode) ?:
	      panelkit_bus_set(bus, MIPI_DCS_SET_PIXEL_FORMAT, format) ?:
	      panelkit_bus_write(bus, ILI9488_DISPLAY_FUNCTION, ili->display_function,
				 sizeof(ili->display_function));
	if (ret || !ili->rgb_port)
		return ret;

	/* Syncs active low, DE active high, data sampled on the rising edge; the whole glass. */
	return panelkit_bus_set(bus, ILI9488_INTERFACE_MODE, 0x00) ?:
	       panelkit_bus_set_window(bus, 0, 0, ILI9488_WIDTH, ILI9488_HEIGHT);
}

static void ili9488_drive_im(struct ili9488 *ili, unsigned int levels)
{
	unsigned int i;

	for (i = 0; ili->im && i < NUM_IM_PINS; i++)
		gpiod_set_value_cansleep(ili->im->desc[i], levels >> i & 1);
}

static int ili9488_reset(struct ili9488 *ili)
{
	int ret = 0;

	if (ili->reset) {
		gpiod_set_value_cansleep(ili->reset, 1);
		usleep_range(T_RESET_LOW_US, 2 * T_RESET_LOW_US);
		gpiod_set_value_cansleep(ili->reset, 0);
	} else {
		/* The board resets it at power-on, but the rails may never have been off. */
		panelkit_wait(T_RESET_TO_COMMAND_MS);
		ret = panelkit_bus_command(ili->bus, MIPI_DCS_SOFT_RESET);
	}

	ili->reset_at = ktime_get_boottime();

	return ret;
}

/* Leaves the controller set up and asleep, in which state its frame memory can be written. */
int ili9488_power_on(struct ili9488 *ili)
{
	int ret;

	if (ili->powered)
		return 0;

	ret = panelkit_rail_on(&ili->iovcc) ?: panelkit_rail_on(&ili->vci);
	if (ret)
		goto fail;

	ili9488_drive_im(ili, ili->interface);
	panelkit_bus_set_powered(ili->bus, true);

	ret = ili9488_reset(ili);
	if (ret)
		goto fail;

	/* Without the line it may have been awake, and then takes longer. */
	panelkit_wait(ili->reset ? T_RESET_TO_COMMAND_MS : T_SOFT_RESET_TO_COMMAND_MS);

	ret = ili9488_configure(ili);
	if (ret)
		goto fail;

	ili->powered = true;

	return 0;

fail:
	ili9488_power_off(ili);

	return ret;
}

int ili9488_display_on(struct ili9488 *ili)
{
	int ret;

	if (!ili->powered)
		return -EIO;

	if (!ili->awake) {
		panelkit_wait_since(ili->reset_at, T_RESET_TO_SLEEP_OUT_MS);

		/* A command that is reported as failed may still have arrived. */
		ret = panelkit_bus_command(ili->bus, MIPI_DCS_EXIT_SLEEP_MODE);
		ili->awake = true;
		ili->woken_at = ktime_get_boottime();
		if (ret)
			return ret;

		panelkit_wait(T_SLEEP_OUT_TO_COMMAND_MS);
	}

	ret = panelkit_bus_command(ili->bus, MIPI_DCS_SET_DISPLAY_ON);
	if (ret || !ili->rgb_port)
		return ret;

	/* The RGB port writes through the frame memory. */
	return panelkit_bus_command(ili->bus, MIPI_DCS_WRITE_MEMORY_START);
}

void ili9488_display_off(struct ili9488 *ili)
{
	if (!ili->awake)
		return;

	panelkit_wait_since(ili->woken_at, T_SLEEP_OUT_TO_COMMAND_MS);
	panelkit_bus_command(ili->bus, MIPI_DCS_SET_DISPLAY_OFF);
	panelkit_wait_since(ili->woken_at, T_SLEEP_OUT_TO_SLEEP_IN_MS);

	if (panelkit_bus_command(ili->bus, MIPI_DCS_ENTER_SLEEP_MODE)) {
		ili9488_reset(ili);
		panelkit_wait(T_RESET_TO_POWER_OFF_MS);
		/* The set-up is lost. */
		ili->powered = false;
	} else {
		panelkit_wait(T_SLEEP_IN_MS);
	}

	ili->awake = false;
}

void ili9488_power_off(struct ili9488 *ili)
{
	ili9488_display_off(ili);

	gpiod_set_value_cansleep(ili->reset, 1);
	panelkit_bus_set_powered(ili->bus, false);
	ili9488_drive_im(ili, 0);
	panelkit_rail_off(&ili->vci);
	panelkit_rail_off(&ili->iovcc);
	ili->powered = false;
}

/* Addresses the frame memory for a module that is mounted @degrees counter-clockwise. */
void ili9488_rotate(struct ili9488 *ili, unsigned int degrees)
{
	if (degrees == 90)
		ili->address_mode ^= ADDRESS_EXCHANGE | ADDRESS_MIRROR_COLUMNS;
	else if (degrees == 180)
		ili->address_mode ^= ADDRESS_MIRROR_COLUMNS | ADDRESS_MIRROR_ROWS;
	else if (degrees == 270)
		ili->address_mode ^= ADDRESS_EXCHANGE | ADDRESS_MIRROR_ROWS;
}

/* Takes what the vendor knows about the glass from the commands that the driver owns. */
static int ili9488_load_vendor_init(struct device *dev, struct ili9488 *ili)
{
	const struct panelkit_record *record = NULL;
	int ret;

	ret = panelkit_script_load(dev, &ili->vendor_init);
	if (ret)
		return ret;

	while ((record = panelkit_script_next(&ili->vendor_init, record))) {
		if (record->command == MIPI_DCS_SET_ADDRESS_MODE) {
			if (record->len != 1 || record->params[0] & ADDRESS_EXCHANGE)
				return dev_err_probe(dev, -EINVAL,
						     "vendor init: 36h must be one byte for portrait; use rotation to turn the picture\n");

			ili->address_mode = record->params[0];
		} else if (record->command == ILI9488_DISPLAY_FUNCTION) {
			if (!record->len || record->len > sizeof(ili->display_function))
				return dev_err_probe(dev, -EINVAL,
						     "vendor init: B6h must have one to three bytes\n");

			memcpy(&ili->display_function[1], &record->params[1], record->len - 1);
		}
	}

	return 0;
}

static bool ili9488_on_spi(struct ili9488 *ili)
{
	return ili->interface == ILI9488_SPI_3LINE || ili->interface == ILI9488_SPI_4LINE;
}

static int ili9488_parse_format(struct device *dev, struct ili9488 *ili)
{
	unsigned long formats = BIT(PANELKIT_RGB666);
	const char *interface = "the ILI9488";

	if (ili->rgb_port || ili->interface == ILI9488_8080_8BIT ||
	    ili->interface == ILI9488_8080_16BIT)
		formats |= BIT(PANELKIT_RGB565);
	else if (ili9488_on_spi(ili))
		interface = "the ILI9488's SPI";
	else
		interface = "a 9-bit or 18-bit bus";

	ili->format = PANELKIT_RGB666;

	return panelkit_parse_format(dev, &ili->format, formats, interface);
}

static int ili9488_get_resources(struct device *dev, struct ili9488 *ili)
{
	int ret;

	ret = panelkit_rail_get(dev, &ili->iovcc, "iovcc") ?:
	      panelkit_rail_get(dev, &ili->vci, "vci");
	if (ret)
		return ret;

	ili->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(ili->reset))
		return dev_err_probe(dev, PTR_ERR(ili->reset), "cannot get reset-gpios\n");

	/* While it is off, CS and RD are low: a read, to a controller that is still alive. */
	if (!ili->reset && !ili9488_on_spi(ili))
		return dev_err_probe(dev, -EINVAL, "an 8080 bus needs reset-gpios\n");

	panelkit_bus_set_powered(ili->bus, false);

	ili->im = devm_gpiod_get_array_optional(dev, "im", GPIOD_OUT_LOW);
	if (IS_ERR(ili->im))
		return dev_err_probe(dev, PTR_ERR(ili->im), "cannot get im-gpios\n");
	if (ili->im && ili->im->ndescs != NUM_IM_PINS)
		return dev_err_probe(dev, -EINVAL, "im-gpios must list IM0, IM1 and IM2\n");

	ili->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(ili->backlight))
		return dev_err_probe(dev, PTR_ERR(ili->backlight), "cannot get the backlight\n");

	/* The boot loader may have left it on, over a panel that is now in reset. */
	backlight_disable(ili->backlight);

	return 0;
}

/* Takes the module's resources, and becomes the device's driver data. */
int ili9488_init(struct ili9488 *ili, struct panelkit_bus *bus, enum ili9488_interface interface,
		 bool rgb_port)
{
	struct device *dev = bus->dev;

	ili->bus = bus;
	ili->interface = interface;
	ili->rgb_port = rgb_port;
	ili->address_mode = ADDRESS_UPRIGHT;

	/* The source of the pixels; normal scan direction; 480 lines. */
	ili->display_function[0] = rgb_port ? ILI9488_PIXELS_FROM_RGB_PORT :
					      ILI9488_PIXELS_FROM_BUS;
	ili->display_function[1] = 0x02;
	ili->display_function[2] = 0x3b;

	dev_set_drvdata(dev, ili);

	return ili9488_parse_format(dev, ili) ?:
	       ili9488_get_resources(dev, ili) ?:
	       ili9488_load_vendor_init(dev, ili);
}

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("ILI9488 core of the PV035HV drivers");
MODULE_LICENSE("GPL");
