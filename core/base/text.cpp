#include "core/base/text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace ringdown {
namespace {

template <class... Format>
std::string formatted(double value, Format... format) {
    std::array<char, 400> text{}; // the largest double has 309 digits
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

} // namespace

std::string toText(double value) {
    const bool whole = std::abs(value) < 1e15 && value == std::round(value);
    return whole ? toFixed(value, 0) : formatted(value);
}

std::string toFixed(double value, int decimals) {
    return formatted(value, std::chars_format::fixed, decimals);
}

std::string toSignificant(double value, int digits) {
    return formatted(value, std::chars_format::general, digits);
}

std::optional<double> parseNumber(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

std::string_view version() {
    return RINGDOWN_VERSION;
}

} // namespace ringdown
