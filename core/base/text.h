#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ringdown {

// Numbers as text, the same in every locale.

/// The shortest text that reads back as the same number.
std::string toText(double value);
std::string toFixed(double value, int decimals);
std::string toSignificant(double value, int digits);

/// Nothing unless the whole text is one finite number.
std::optional<double> parseNumber(std::string_view text);

/// Ringdown's version, such as "1.2.0".
std::string_view version();

} // namespace ringdown
