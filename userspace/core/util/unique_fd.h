// SPDX-License-Identifier: MIT
#pragma once

#include <unistd.h>

#include <utility>

namespace panelkit
{

/// Owns a file descriptor.
class UniqueFD
{
public:
    UniqueFD() = default;
    explicit UniqueFD(int fd) : fd_(fd) {}
    UniqueFD(UniqueFD&& other) noexcept : fd_(other.release()) {}
    UniqueFD& operator=(UniqueFD&& other) noexcept
    {
        reset(other.release());
        return *this;
    }
    ~UniqueFD() { reset(); }

    int get() const { return fd_; }
    explicit operator bool() const { return fd_ >= 0; }
    int release() { return std::exchange(fd_, -1); }
    void reset(int fd = -1)
    {
        if (fd_ >= 0)
            ::close(fd_);
        fd_ = fd;
    }

private:
    int fd_ = -1;
};

} // namespace panelkit
