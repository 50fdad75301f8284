#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace ringdown {

/// The value that a share of the values lie below. 0 if there are none.
inline double quantile(std::vector<double> values, double share) {
    if (values.empty())
        return 0;
    const auto nth =
        values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1) + 0.499);
    std::nth_element(values.begin(), nth, values.end());
    return *nth;
}

inline double median(std::vector<double> values) {
    return quantile(std::move(values), 0.5);
}

/// The median of each value's neighbours up to `reach` places away: a spectrum's floor, without its peaks. Near the
/// first value it reaches as little as `leastReach` either way, so that it follows a floor that rises there.
inline std::vector<double> runningMedian(std::span<const double> values, std::size_t reach, std::size_t leastReach) {
    std::vector<double> result(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t own = std::clamp(i, leastReach, reach);
        result[i] =
            median({values.data() + i - std::min(i, own), values.data() + std::min(values.size(), i + own + 1)});
    }
    return result;
}

} // namespace ringdown
