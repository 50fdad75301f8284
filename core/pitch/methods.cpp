#include "core/pitch/methods.h"

#include <array>

namespace ringdown {
namespace {

const std::array<TrackerMethodInfo, 3> trackerMethods{{
    {{"refined", "Refined", "ESPRIT on a window that grows from the attack. The quickest to be right."},
     makeRefinedEstimator,
     10,
     10,
     90},
    {{"esprit", "ESPRIT", "Derrien's tracker, as published."}, makeEspritEstimator, 38, 20, 90},
    {{"yin", "YIN", "De Cheveigné and Kawahara's estimator."}, makeYinEstimator, 10, 3, 50},
}};

} // namespace

const TrackerMethodInfo& trackerMethod(TrackerMethod method) {
    return trackerMethods.at(static_cast<std::size_t>(method));
}

std::vector<Choice> trackerMethodChoices() {
    std::vector<Choice> choices;
    choices.reserve(trackerMethods.size());
    for (const TrackerMethodInfo& method : trackerMethods)
        choices.push_back(method.choice);
    return choices;
}

} // namespace ringdown
