// The layout is that of the kernel's i915/display/intel_vbt_defs.h, and the choices are those of
// intel_bios.c beside it.

#include "panelcheck/source/vbt/vbt.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/source/vbt/blocks.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace panelcheck {
namespace {

using vbt::Blocks;
using vbt::Fields;

enum BlockId : std::uint8_t {
    devices_block = 2,
    edp_block = 27,
    options_block = 40,
    pointers_block = 41,
    panels_block = 42,
    backlight_block = 43,
};
constexpr std::size_t entry_count = 16;
constexpr std::uint32_t chosen_by_edid = 255;

// The link of each built-in panel: "eDP", "LVDS" or "DSI".
std::vector<std::string_view> links_in(const Blocks& blocks) {
    constexpr std::size_t first_device = 5;
    constexpr std::uint32_t first_panel = 0x08;
    constexpr std::uint32_t second_panel = 0x80;
    constexpr std::uint32_t internal_bit = 1U << 12U;
    constexpr std::uint32_t mipi_bit = 1U << 10U;
    constexpr std::uint32_t displayport_bit = 1U << 2U;
    const Fields devices = blocks[devices_block];
    const std::size_t device_bytes = devices.u8(4);
    std::vector<std::string_view> links;
    bool has_devices = false;
    for (std::size_t at = first_device; device_bytes > 0 && at < devices.bytes.size();
         at += device_bytes) {
        const std::uint32_t handle = devices.u16(at);
        const std::uint32_t type = devices.u16(at + 2);
        const bool is_edp = (type & internal_bit) != 0 && (type & displayport_bit) != 0;
        has_devices = has_devices || type != 0;
        if (is_edp || (type != 0 && (handle == first_panel || handle == second_panel))) {
            links.insert(handle == first_panel ? links.begin() : links.end(),
                         is_edp                   ? "eDP"
                         : (type & mipi_bit) != 0 ? "DSI"
                                                  : "LVDS");
        }
    }
    if (!has_devices) { // the driver then tries its ports
        links.emplace_back(blocks.has(edp_block) ? "eDP" : "LVDS");
    }
    return links;
}

// The entry with the EDID's maker, product, serial number and date; else the same without a date.
std::optional<std::size_t> entry_for_edid(const Blocks& blocks, const Bytes& edid) {
    constexpr std::size_t id_offset = 8;
    constexpr std::size_t id_bytes = 10;
    if (edid.size() < id_offset + id_bytes) {
        return std::nullopt;
    }
    const std::string dated(edid.begin() + id_offset, edid.begin() + id_offset + id_bytes);
    // Newer tables leave out the pointers, and have entries of one size.
    const bool has_pointers = blocks.has(pointers_block);
    const std::string_view bytes = has_pointers ? blocks.whole.bytes : blocks[panels_block].bytes;
    for (const std::string& id : {dated, dated.substr(0, id_bytes - 2).append(2, '\0')}) {
        for (std::size_t entry = 0; entry < entry_count; ++entry) {
            const std::size_t at =
                has_pointers ? blocks[pointers_block].u16(7 + 9 * entry) : 56 + 66 * entry;
            if (at < bytes.size() && bytes.substr(at).starts_with(id)) {
                return entry;
            }
        }
    }
    return std::nullopt;
}

class PanelReader {
public:
    explicit PanelReader(const Blocks& blocks) : blocks_(blocks) {}

    VbtPanel read(const Bytes& edid, bool wants_second) && {
        const std::vector<std::string_view> links = links_in(blocks_);
        if (links.empty()) {
            note("vbt-no-panel", "the VBT lists no built-in panel");
            return std::move(panel_);
        }
        const std::size_t which = wants_second && links.size() > 1 ? 1 : 0;
        const bool is_edp = links[which] == "eDP";
        require_blocks(is_edp);
        choose_entry(blocks_[options_block].u8(which), edid);
        if (links.size() > 1) {
            note("vbt-two-panels", "the VBT lists two built-in panels, and this is the first");
        }
        if (is_edp) {
            read_delays();
        } else {
            note("vbt-not-used",
                 fmt::format("the VBT's delays are for eDP, and this panel's link is {}",
                             links[which]));
        }
        read_backlight();
        if (!unset_.empty()) {
            note("vbt-not-set", fmt::format("the VBT does not set {}; that is left to the firmware "
                                            "and the driver, and is not judged",
                                            join_as_list(unset_, "or")));
        }
        return std::move(panel_);
    }

private:
    void note(FindingId id, std::string message) {
        panel_.notes.push_back({id, std::move(message)});
    }

    void require_blocks(bool is_edp) {
        const bool is_whole = blocks_.has(options_block) && blocks_.has(backlight_block) &&
                              (!is_edp || blocks_.has(edp_block));
        if (!is_whole && blocks_.overlong_id) {
            throw std::invalid_argument(fmt::format("the VBT is damaged: its block {} runs past "
                                                    "its end, and the panel's blocks are lost",
                                                    *blocks_.overlong_id));
        }
        if (blocks_[options_block].bytes.empty()) {
            throw std::invalid_argument(
                "the VBT is damaged: it has no block 40, which selects the panel");
        }
        if (blocks_.overlong_id == backlight_block) {
            note("vbt-block-size", "the VBT's block 43, for the backlight, claims to end beyond "
                                   "the table, so Linux ignores it");
        }
    }

    void choose_entry(std::uint32_t selected, const Bytes& edid) {
        if (selected != chosen_by_edid && selected >= entry_count) {
            throw std::invalid_argument(
                fmt::format("the VBT is damaged: it selects panel entry {}, and has {}", selected,
                            entry_count));
        }
        entry_ = selected == chosen_by_edid ? entry_for_edid(blocks_, edid).value_or(0) : selected;
        if (selected == chosen_by_edid && edid.empty()) {
            note("vbt-entry", "the VBT leaves the choice of entry to the panel's EDID, which "
                              "--edid gives; entry 0 is for a panel that it does not list");
        }
    }

    void take(Quantity quantity, double value) {
        if (value == 0) {
            unset_.emplace_back(info(quantity).id);
        } else {
            panel_.figures.push_back({quantity, value, PowerBasis::vbt,
                                      fmt::format("panel entry {} of the VBT", entry_)});
        }
    }

    void read_delays() {
        constexpr double steps_per_ms = 10;
        std::size_t at = 10 * entry_;
        for (const Quantity delay :
             {Quantity::ready, Quantity::backlight_on, Quantity::backlight_off,
              Quantity::power_down, Quantity::off}) {
            take(delay, blocks_[edp_block].u16(at) / steps_per_ms);
            at += 2;
        }
    }

    void read_backlight() {
        constexpr std::size_t entry_bytes = 6;
        constexpr std::uint32_t pwm_kind = 2;
        constexpr std::uint32_t first_version_with_method = 191;
        constexpr std::uint32_t last_pwm_method = 2; // the later ones send commands to the panel
        const Fields block = blocks_[backlight_block];
        const std::size_t at = 1 + entry_bytes * entry_;
        const std::uint32_t method =
            blocks_.version < first_version_with_method ? 0 : block.u8(113 + entry_) & 0xFU;
        if (block.u8(0) != entry_bytes || (block.u8(at) & 3U) != pwm_kind) {
            note("vbt-not-used", "the VBT describes no PWM backlight");
        } else if (method > last_pwm_method) {
            note("vbt-not-used", fmt::format("the VBT has the panel dim itself on command (method "
                                             "{}), so its {} Hz is no PWM input, and is not judged",
                                             method, block.u16(at + 1)));
        } else {
            take(Quantity::pwm, block.u16(at + 1));
        }
    }

    const Blocks& blocks_;
    std::size_t entry_ = 0;
    std::vector<std::string> unset_;
    VbtPanel panel_;
};

} // namespace

bool is_vbt(std::string_view content) {
    return content.starts_with("$VBT");
}

VbtPanel read_vbt(std::string_view content, const Bytes& edid, bool wants_second) {
    const Blocks blocks = vbt::blocks_of(content);
    return PanelReader(blocks).read(edid, wants_second);
}

} // namespace panelcheck
