#pragma once

#include "panelcheck/source/tree/node.hpp"

#include <map>

namespace panelcheck {

// Follows a panel's `backlight` to the period of its PWM.
class Backlights {
public:
    explicit Backlights(const Tree& tree) : tree_(tree) {}

    // Nothing for another kind of backlight, or where the PWM's driver chooses the period.
    std::optional<double> pwm_hz(const TreeNode& panel);

private:
    std::optional<TreeNode> enabled_node(std::uint32_t phandle);
    void index(const TreeNode& node);

    const Tree& tree_;
    // Made when first needed: on a live machine it takes a read for each node.
    std::map<std::uint32_t, TreeNode> by_phandle_;
    bool is_indexed_ = false;
};

} // namespace panelcheck
