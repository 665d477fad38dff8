// SPDX-License-Identifier: MIT
#include "kms/device.h"

#include "kms/libdrm.h"
#include "kms/master.h"
#include "util/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <cerrno>

namespace panelkit
{

Strings Device::enumerate()
{
    Strings paths;
    for (const std::string& name : list_directory("/dev/dri"))
        if (name.starts_with("card"))
            paths.push_back("/dev/dri/" + name);
    return paths;
}

Device::Device(const std::string& path, Access access, Api api)
    : path_(path), fd_(::open(path.c_str(), O_RDWR | O_CLOEXEC))
{
    if (!fd_ && errno == EACCES)
        throw Error("cannot open {}: permission denied; run as root or join the 'video' group", path);
    if (!fd_)
        throw_errno("cannot open", path);
    if (access == Access::Observe)
        drmDropMaster(fd());

    drmVersion* version = drmGetVersion(fd());
    if (!version)
        throw Error("{} is not a DRM device", path);
    driver_.assign(version->name, version->name_len);
    drmFreeVersion(version);
    if (!drmIsKMS(fd()))
        throw Error("{} ({}) has no display outputs", path, driver_);

    drmSetClientCap(fd(), DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    atomic_ = api == Api::Best && drmSetClientCap(fd(), DRM_CLIENT_CAP_ATOMIC, 1) == 0;
    master_ = access != Access::Observe && drmIsMaster(fd());
    if (access == Access::Control)
        become_master();
}

void Device::become_master()
{
    if (!master_ && drmSetMaster(fd()) != 0)
        throw Error(
            "cannot take over {}: {}. Stop it or switch to a text console; 'panelctl check' works meanwhile",
            path_, describe_master(*this));
    master_ = true;
}

std::string Device::sysfs_path() const
{
    struct stat info = {};
    if (::fstat(fd(), &info) != 0)
        throw_errno("cannot stat", path_);
    return fmt::format("/sys/dev/char/{}:{}/device", major(info.st_rdev), minor(info.st_rdev));
}

} // namespace panelkit
