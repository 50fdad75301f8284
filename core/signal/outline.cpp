#include "core/signal/outline.h"

#include <algorithm>

namespace ringdown {
namespace {

constexpr std::size_t outlineBlock = 256;

} // namespace

Outline::Outline(std::span<const double> samples, double sampleRateHz)
    : samples_(samples), sampleRateHz_(sampleRateHz) {
    for (std::size_t first = 0; first + outlineBlock <= samples_.size(); first += outlineBlock) {
        const auto [lowest, highest] = std::minmax_element(&samples_[first], &samples_[first] + outlineBlock);
        blocks_.push_back({*lowest, *highest});
    }
}

double Outline::peak() const {
    const Extremes all = extremes(0, samples_.size());
    return std::max(-all.lowest, all.highest);
}

Outline::Extremes Outline::extremes(std::size_t first, std::size_t end) const {
    end = std::min(end, samples_.size());
    if (first >= end)
        return {};
    Extremes result{samples_[first], samples_[first]};
    for (std::size_t i = first; i < end;) {
        const bool wholeBlock = i % outlineBlock == 0 && i + outlineBlock <= end;
        const Extremes next = wholeBlock ? blocks_[i / outlineBlock] : Extremes{samples_[i], samples_[i]};
        result = {std::min(result.lowest, next.lowest), std::max(result.highest, next.highest)};
        i += wholeBlock ? outlineBlock : 1;
    }
    return result;
}

} // namespace ringdown
