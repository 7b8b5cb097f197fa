// Stands in for a compositor: holds DRM master and sets whatever timing it is told to.
// Usage: compositor CARD. It answers "ok" once it is master, and after each line of input:
//   mode MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL
//   blank | unblank | disable

#include <fcntl.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string_view>
#include <system_error>

namespace {

constexpr std::uint32_t frame_width = 1920;
constexpr std::uint32_t frame_height = 1200;

void require(bool succeeded, const char* what) {
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category(), what);
    }
}

// It lives as long as the process, so nothing is freed.
class Compositor {
public:
    explicit Compositor(const char* path) : card_(open(path, O_RDWR | O_CLOEXEC)) {
        require(card_ >= 0, path);
        // Another reader of the card may be master for a moment. That race has its own test.
        for (int attempt = 0; drmSetMaster(card_) != 0; ++attempt) {
            require(attempt < 100, "become master");
            usleep(50'000);
        }
        const drmModeRes* resources = drmModeGetResources(card_);
        require(resources != nullptr, "get resources");
        crtc_ = resources->crtcs[0];
        connector_ = resources->connectors[0];

        drm_mode_create_dumb buffer{.height = frame_height, .width = frame_width, .bpp = 32};
        require(drmIoctl(card_, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) == 0, "create a buffer");
        require(drmModeAddFB(card_, frame_width, frame_height, 24, 32, buffer.pitch, buffer.handle,
                             &frame_) == 0,
                "add a framebuffer");
    }

    void obey(const char* line) {
        const std::string_view command = line;
        if (command == "blank\n" || command == "unblank\n") {
            set_dpms(command == "blank\n" ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON);
        } else if (command == "disable\n") {
            require(drmModeSetCrtc(card_, crtc_, 0, 0, 0, nullptr, 0, nullptr) == 0, "disable");
        } else {
            set_mode(line);
        }
    }

private:
    void set_mode(const char* line) {
        double clock_mhz = 0;
        drmModeModeInfo mode{.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC, .name = "test"};
        errno = EINVAL;
        require(std::sscanf(line, "mode %lf %hu %hu %hu %hu %hu %hu %hu %hu", &clock_mhz,
                            &mode.hdisplay, &mode.hsync_start, &mode.hsync_end, &mode.htotal,
                            &mode.vdisplay, &mode.vsync_start, &mode.vsync_end, &mode.vtotal) == 9,
                "read the command");
        mode.clock = static_cast<std::uint32_t>(std::lround(clock_mhz * 1000));
        require(drmModeSetCrtc(card_, crtc_, frame_, 0, 0, &connector_, 1, &mode) == 0,
                "set the mode");
    }

    void set_dpms(std::uint64_t level) const {
        const drmModeConnector* connector = drmModeGetConnectorCurrent(card_, connector_);
        require(connector != nullptr, "get the connector");
        for (const std::uint32_t id :
             std::span(connector->props, static_cast<std::size_t>(connector->count_props))) {
            const drmModePropertyRes* property = drmModeGetProperty(card_, id);
            if (property != nullptr && std::string_view(property->name) == "DPMS") {
                require(drmModeConnectorSetProperty(card_, connector_, id, level) == 0, "set DPMS");
            }
        }
    }

    int card_;
    std::uint32_t crtc_ = 0;
    std::uint32_t connector_ = 0;
    std::uint32_t frame_ = 0;
};

} // namespace

int main(int argc, char** argv) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    try {
        errno = EINVAL;
        require(argc == 2, "usage: compositor CARD");
        Compositor compositor(argv[1]);
        std::puts("ok");
        std::array<char, 256> line{};
        while (std::fgets(line.data(), static_cast<int>(line.size()), stdin) != nullptr) {
            compositor.obey(line.data());
            std::puts("ok");
        }
        return 0;
    } catch (const std::exception& error) {
        std::puts(error.what());
        return 1;
    }
}
