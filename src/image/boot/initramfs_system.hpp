#pragma once

#include "image/boot/kernels.hpp"

namespace panelcheck::image {

struct InitramfsSystem {
    System system;
    Claims claims; // of the containers in it, which are not opened
};

// An unpacked initramfs as a system to be searched. `files` are its own, and `outer` is the system
// in which it lies. Throws LimitReached.
InitramfsSystem system_in(const Initramfs& initramfs, Files& files, const System& outer);

} // namespace panelcheck::image
