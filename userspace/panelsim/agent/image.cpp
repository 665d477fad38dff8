// SPDX-License-Identifier: MIT
#include "agent/image.h"

#include "scenario/system.h"
#include "util/error.h"

#include <sys/mount.h>
#include <unistd.h>

#include <filesystem>

namespace panelkit
{

void enter_image(const Plan& plan)
{
    namespace fs = std::filesystem;
    constexpr const char* root = "/panelsim-image";
    fs::create_directory(root);
    if (::mount("/dev/panelsim-disk", root, "ext4", MS_NOATIME, nullptr) < 0)
        throw_errno("the image of --rootfs is damaged, or too new for this kernel");
    if (::chdir("/") < 0 || ::chroot(root) < 0)
        throw_errno("cannot enter the image of --rootfs");

    mount_filesystems();
    for (const std::string& file : plan.files) {
        make_folder(fs::path(file).parent_path());
        fs::remove(file);
        fs::copy_file("." + file, file);
    }

    // What the image's init would have set up.
    constexpr const char* runtime = "/run/user/0";
    make_folder(runtime);
    fs::permissions(runtime, fs::perms::owner_all);
    ::setenv("XDG_RUNTIME_DIR", runtime, 1);
    ::setenv("HOME", "/root", 1);
}

} // namespace panelkit
