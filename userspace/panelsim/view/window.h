// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/image.h"

#include <memory>

namespace panelkit
{

/// An X11 window that shows a picture pixel for pixel. It appears with the first one, in its size.
class ViewWindow
{
public:
    /// Throws if there is no display.
    explicit ViewWindow(const std::string& title);
    ViewWindow(const ViewWindow&) = delete;
    ~ViewWindow();

    /// An empty image is dark glass. Does nothing once the user has closed the window.
    void show(const Image& image);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace panelkit
