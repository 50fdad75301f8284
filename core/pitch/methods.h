#pragma once

#include "core/pitch/pitch_estimator.h"
#include "core/pitch/settings.h"

#include <memory>

namespace ringdown {

struct TrackerMethodInfo {
    Choice choice;
    std::unique_ptr<PitchEstimator> (*makeEstimator)(const PitchSearch&);
    double thresholdDb = 0;
    /// Each time the periodicity passes the threshold by this much more, a frame counts once more towards a note.
    double convincingDb = 0;
    double highestDb = 0; ///< that a real instrument reaches, for drawing
};

const TrackerMethodInfo& trackerMethod(TrackerMethod method);
std::vector<Choice> trackerMethodChoices();

std::unique_ptr<PitchEstimator> makeRefinedEstimator(const PitchSearch& search);
std::unique_ptr<PitchEstimator> makeEspritEstimator(const PitchSearch& search);
std::unique_ptr<PitchEstimator> makeYinEstimator(const PitchSearch& search);

} // namespace ringdown
