// SPDX-License-Identifier: MIT
#include "view/window.h"

#include "util/error.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

namespace panelkit
{

struct ViewWindow::State {
    std::unique_ptr<Display, int (*)(Display*)> display{XOpenDisplay(nullptr), XCloseDisplay};
    Window window = 0;
    Atom close_request = 0;
    int width = 0, height = 0;
};

ViewWindow::ViewWindow(const std::string& title) : state_(std::make_unique<State>())
{
    Display* display = state_->display.get();
    if (!display)
        throw Error("--view needs an X11 display, and '{}' cannot be opened; check DISPLAY",
                    XDisplayName(nullptr));
    const Visual* visual = DefaultVisual(display, DefaultScreen(display));
    if (visual->red_mask != 0xff0000 || visual->blue_mask != 0xff)
        throw Error("--view needs a display with 24-bit colour");

    state_->window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    state_->close_request = XInternAtom(display, "WM_DELETE_WINDOW", False);
    XSetWMProtocols(display, state_->window, &state_->close_request, 1);
    XStoreName(display, state_->window, title.c_str());
}

ViewWindow::~ViewWindow() = default;

void ViewWindow::show(const Image& image)
{
    Display* display = state_->display.get();
    while (display && XPending(display) > 0) {
        XEvent event;
        XNextEvent(display, &event);
        if (event.type == ClientMessage && Atom(event.xclient.data.l[0]) == state_->close_request) {
            state_->display.reset();
            return;
        }
    }
    if (!display)
        return;

    if (image.pixels.empty()) {
        XClearWindow(display, state_->window);
        XFlush(display);
        return;
    }
    if (image.width != state_->width || image.height != state_->height) {
        XResizeWindow(display, state_->window, state_->width = image.width, state_->height = image.height);
        XMapWindow(display, state_->window);
    }

    std::vector<uint32_t> pixels;
    pixels.reserve(image.pixels.size());
    for (const Rgb& pixel : image.pixels)
        pixels.push_back(pixel.r << 16 | pixel.g << 8 | pixel.b);

    const int screen = DefaultScreen(display);
    XImage* picture =
        XCreateImage(display, DefaultVisual(display, screen), DefaultDepth(display, screen), ZPixmap, 0,
                     reinterpret_cast<char*>(pixels.data()), image.width, image.height, 32, 0);
    if (!picture)
        throw Error("cannot make an X11 image");
    XPutImage(display, state_->window, DefaultGC(display, screen), picture, 0, 0, 0, 0, image.width,
              image.height);
    picture->data = nullptr;
    XDestroyImage(picture);
    XFlush(display);
}

} // namespace panelkit
