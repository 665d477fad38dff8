// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/panelsim-disk: an image on the host, which is only read. Sectors that the
 * guest writes go to a second, sparse file.
 *
 * A transfer takes no guest time. With a virtio disk the guest would idle while
 * the host works, and its clock would skip ahead by however much the host is slow.
 */

#include <linux/bio.h>
#include <linux/bitmap.h>
#include <linux/blkdev.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "compat.h"
#include "semihost.h"
#include "sim.h"

static char *disk_image, *disk_changes;
static unsigned long disk_sectors;
module_param(disk_image, charp, 0);
MODULE_PARM_DESC(disk_image, "File on the host that the disk is read from");
module_param(disk_changes, charp, 0);
MODULE_PARM_DESC(disk_changes, "File on the host that receives what is written to the disk");
module_param(disk_sectors, ulong, 0);
MODULE_PARM_DESC(disk_sectors, "Size of the disk (0: there is none)");

/* Guards the bitmap, and keeps a seek together with its transfer. */
static DEFINE_SPINLOCK(disk_lock);
static unsigned long *changed;
static long image_fd, changes_fd;

static bool disk_transfer(unsigned long op, long fd, void *data, sector_t first, sector_t end)
{
	return !semihost(SEMIHOST_SEEK, fd, first << SECTOR_SHIFT, 0) &&
	       !semihost(op, fd, (unsigned long)data, (end - first) << SECTOR_SHIFT);
}

static bool disk_write(void *data, sector_t first, sector_t end)
{
	bitmap_set(changed, first, end - first);

	return disk_transfer(SEMIHOST_WRITE, changes_fd, data, first, end);
}

static bool disk_read(void *data, sector_t first, sector_t end)
{
	while (first < end) {
		bool is_changed = test_bit(first, changed);
		sector_t next = is_changed ? find_next_zero_bit(changed, end, first) :
					     find_next_bit(changed, end, first);

		if (!disk_transfer(SEMIHOST_READ, is_changed ? changes_fd : image_fd, data, first,
				   next))
			return false;

		data += (next - first) << SECTOR_SHIFT;
		first = next;
	}

	return true;
}

static submit_bio_result disk_submit_bio(struct bio *bio)
{
	struct bvec_iter iter;
	struct bio_vec part;

	spin_lock(&disk_lock);
	bio_for_each_segment(part, bio, iter) {
		void *data = page_address(part.bv_page) + part.bv_offset;
		sector_t end = iter.bi_sector + (part.bv_len >> SECTOR_SHIFT);

		if (!(op_is_write(bio_op(bio)) ? disk_write : disk_read)(data, iter.bi_sector, end))
			bio->bi_status = BLK_STS_IOERR;
	}
	spin_unlock(&disk_lock);

	bio_endio(bio);
	return (submit_bio_result)0;
}

static const struct block_device_operations disk_ops = {
	.owner = THIS_MODULE,
	.submit_bio = disk_submit_bio,
};

/* A failure ends the guest, so nothing is undone. */
int sim_disk_register(void)
{
	struct gendisk *disk;

	if (!disk_sectors)
		return 0;
	if (!disk_image || !disk_changes || disk_sectors > UINT_MAX)
		return -EINVAL;

	image_fd = semihost_open(disk_image, SEMIHOST_MODE_READ);
	changes_fd = semihost_open(disk_changes, SEMIHOST_MODE_UPDATE);
	if (image_fd < 0 || changes_fd < 0)
		return -EIO;

	changed = vzalloc(BITS_TO_LONGS(disk_sectors) * sizeof(long));
	disk = sim_alloc_disk();
	if (!changed || IS_ERR_OR_NULL(disk))
		return -ENOMEM;

	disk->fops = &disk_ops;
	strscpy(disk->disk_name, "panelsim-disk", sizeof(disk->disk_name));
	set_capacity(disk, disk_sectors);

	return sim_add_disk(disk);
}
