#include "core/export/mode_limit.h"

#include "core/hearing/scales.h"

#include <tuple>

namespace ringdown {
namespace {

/// A mode as the ear weighs it, with its first second counting most.
struct Weighed {
    Complex pole;
    Complex gain;
    double cost = 0; ///< the energy that leaving it out would add to the error
};

/// The integral of the product of the two sounds.
double overlapOf(const Weighed& a, const Weighed& b) {
    return -(a.gain * b.gain / (a.pole + b.pole) + a.gain * std::conj(b.gain) / (a.pole + std::conj(b.pole))).real() /
           2;
}

} // namespace

std::vector<Mode> mostNeeded(std::vector<Mode> modes, std::size_t count) {
    std::erase_if(modes, [](const Mode& mode) { return !mode.enabled(); });
    std::ranges::stable_sort(modes, {}, &Mode::frequencyHz);
    std::vector<Weighed> weighed;
    for (const Mode& mode : modes) {
        // Equal loudness at a listening level is about half as steep as the threshold of hearing.
        const double weight = dbToAmplitude(-hearingThresholdDb(std::clamp(mode.frequencyHz, 10.0, 22000.0)) / 2);
        Weighed& added = weighed.emplace_back(Weighed{mode.pole() - 0.5, mode.gain() * weight});
        added.cost = overlapOf(added, added);
    }
    const auto leaveOut = [&](std::size_t place) {
        const Weighed gone = weighed[place];
        modes.erase(modes.begin() + static_cast<std::ptrdiff_t>(place));
        weighed.erase(weighed.begin() + static_cast<std::ptrdiff_t>(place));
        for (Weighed& other : weighed)
            other.cost += 2 * overlapOf(other, gone);
    };
    while (modes.size() > count) {
        std::size_t first = std::ranges::min_element(weighed, {}, &Weighed::cost) - weighed.begin();
        double leastCost = weighed[first].cost;
        bool pair = false;
        // Two loud neighbours may all but cancel, and then neither can go without the other.
        for (std::size_t i = 0; modes.size() >= count + 2 && i + 1 < weighed.size(); ++i) {
            const double each = (weighed[i].cost + weighed[i + 1].cost) / 2 + overlapOf(weighed[i], weighed[i + 1]);
            if (each < leastCost)
                std::tie(first, leastCost, pair) = std::tuple(i, each, true);
        }
        leaveOut(first);
        if (pair)
            leaveOut(first);
    }
    return modes;
}

} // namespace ringdown
