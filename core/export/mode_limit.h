#pragma once

#include "core/bank/mode.h"

namespace ringdown {

/// At most `count` of the modes that are on, unchanged and from the lowest up: those that the ear would miss most.
std::vector<Mode> mostNeeded(std::vector<Mode> modes, std::size_t count);

} // namespace ringdown
