// SPDX-License-Identifier: MIT
/*
 * damage WIDTH HEIGHT X Y [X1 Y1 X2 Y2]...
 *
 * Shows a WIDTH x HEIGHT framebuffer from X,Y, in which a pixel's red is its column and its green its row.
 * CARD names the DRM device. With EXPORTER set to another, the buffer is imported from that one.
 * Then marks the trace and reports the rectangles as dirty, all in one call.
 */
#include <drm/drm.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#define MAX_CLIPS 8
#define CALL(request, argument) call(request, argument, #request)

static int card;

static void call(unsigned long request, void* argument, const char* name)
{
    if (ioctl(card, request, argument) < 0) {
        perror(name);
        exit(1);
    }
}

int main(int argc, char** argv)
{
    if (argc < 5 || argc % 4 != 1 || argc > 5 + 4 * MAX_CLIPS)
        return 2;
    card = open(getenv("CARD") ? getenv("CARD") : "/dev/dri/card0", O_RDWR);
    const int trace = open("/dev/panelsim", O_WRONLY);

    uint32_t crtc_id, connector_id;
    struct drm_mode_card_res resources = {.crtc_id_ptr = (uintptr_t)&crtc_id,
                                          .connector_id_ptr = (uintptr_t)&connector_id,
                                          .count_crtcs = 1,
                                          .count_connectors = 1};
    CALL(DRM_IOCTL_MODE_GETRESOURCES, &resources);

    struct drm_mode_crtc crtc = {.crtc_id = crtc_id,
                                 .x = atoi(argv[3]),
                                 .y = atoi(argv[4]),
                                 .mode_valid = 1,
                                 .set_connectors_ptr = (uintptr_t)&connector_id,
                                 .count_connectors = 1};
    struct drm_mode_get_connector connector = {.connector_id = connector_id};
    CALL(DRM_IOCTL_MODE_GETCONNECTOR, &connector);
    connector = (struct drm_mode_get_connector){
        .connector_id = connector_id, .modes_ptr = (uintptr_t)&crtc.mode, .count_modes = 1};
    CALL(DRM_IOCTL_MODE_GETCONNECTOR, &connector);

    const int display = card;
    const char* exporter = getenv("EXPORTER");
    if (exporter)
        card = open(exporter, O_RDWR);
    struct drm_mode_create_dumb dumb = {.width = atoi(argv[1]), .height = atoi(argv[2]), .bpp = 32};
    CALL(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
    struct drm_mode_map_dumb map = {.handle = dumb.handle};
    CALL(DRM_IOCTL_MODE_MAP_DUMB, &map);
    uint32_t* pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
    if (pixels == MAP_FAILED)
        return 1;
    for (uint32_t y = 0; y < dumb.height; y++)
        for (uint32_t x = 0; x < dumb.width; x++)
            pixels[y * dumb.pitch / 4 + x] = (x & 0xff) << 16 | (y & 0xff) << 8 | 0x5a;

    if (exporter) {
        struct drm_prime_handle prime = {.handle = dumb.handle};
        CALL(DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime);
        card = display;
        CALL(DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);
        dumb.handle = prime.handle;
    }

    struct drm_mode_fb_cmd fb = {.width = dumb.width,
                                 .height = dumb.height,
                                 .pitch = dumb.pitch,
                                 .bpp = 32,
                                 .depth = 24,
                                 .handle = dumb.handle};
    CALL(DRM_IOCTL_MODE_ADDFB, &fb);
    crtc.fb_id = fb.fb_id;
    CALL(DRM_IOCTL_MODE_SETCRTC, &crtc);

    struct drm_clip_rect clips[MAX_CLIPS];
    struct drm_mode_fb_dirty_cmd dirty = {.fb_id = fb.fb_id, .clips_ptr = (uintptr_t)clips};
    for (char** word = argv + 5; *word; word += 4)
        clips[dirty.num_clips++] =
            (struct drm_clip_rect){atoi(word[0]), atoi(word[1]), atoi(word[2]), atoi(word[3])};
    dprintf(trace, "step name=damage");
    CALL(DRM_IOCTL_MODE_DIRTYFB, &dirty);
    dprintf(trace, "step name=end");
    return 0;
}
