#pragma once

#include "read/listing/text_claims.hpp"

#include <array>

// The readers of pasted text. Each sees all of the text, and none sees another's claims.
namespace panelcheck {

TextClaims read_commands(const PastedText& text);
TextClaims read_compositors(const PastedText& text);
TextClaims read_debugfs_state(const PastedText& text);
TextClaims read_drm_info(const PastedText& text);
TextClaims read_edid_decode(const PastedText& text);
TextClaims read_hwinfo(const PastedText& text);
TextClaims read_i915_display_info(const PastedText& text);
TextClaims read_json_listings(const PastedText& text);
TextClaims read_kernel_log(const PastedText& text);
TextClaims read_kmsprint(const PastedText& text);
TextClaims read_lone_mode(const PastedText& text);
TextClaims read_modetest(const PastedText& text);
TextClaims read_named_settings(const PastedText& text);
TextClaims read_rockchip_summary(const PastedText& text);
TextClaims read_xorg_intel_log(const PastedText& text);
TextClaims read_xorg_log(const PastedText& text);
TextClaims read_xrandr(const PastedText& text);

// For a text with no EDID and no timing; nothing unless it has one of hwinfo's monitors.
std::optional<std::string> why_hwinfo_shows_no_panel(std::string_view text);

struct PasteReader {
    std::string_view name; // that of its source file
    TextClaims (*read)(const PastedText&);
};

inline constexpr auto paste_readers = std::to_array<PasteReader>({
    {"commands", read_commands},
    {"compositors", read_compositors},
    {"debugfs_state", read_debugfs_state},
    {"drm_info", read_drm_info},
    {"edid_decode", read_edid_decode},
    {"hwinfo", read_hwinfo},
    {"i915_display_info", read_i915_display_info},
    {"json_listings", read_json_listings},
    {"kernel_log", read_kernel_log},
    {"kmsprint", read_kmsprint},
    {"lone_mode", read_lone_mode},
    {"modetest", read_modetest},
    {"named_settings", read_named_settings},
    {"rockchip_summary", read_rockchip_summary},
    {"xorg_intel_log", read_xorg_intel_log},
    {"xorg_log", read_xorg_log},
    {"xrandr", read_xrandr},
});

} // namespace panelcheck
