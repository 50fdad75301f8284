#pragma once

#include <string>
#include <vector>

namespace ringdown {

/// The place of `wanted` among the names, or of the only name that contains it.
/// Throws an Error that lists them; `kind` is such as "MIDI input".
std::size_t findByName(const std::vector<std::string>& names, const std::string& wanted, const std::string& kind);

} // namespace ringdown
