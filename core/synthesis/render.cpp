#include "core/synthesis/render.h"

#include "core/estimation/exponentials.h"

namespace ringdown {

Sound render(const ModeBank& bank, const RenderOptions& options) {
    const double rateHz = options.sampleRateHz.value_or(bank.sampleRateHz);
    std::vector<Exponential> terms;
    double longestSeconds = bank.durationSeconds.value_or(0.1);
    for (const Mode& mode : bank.modes) {
        if (mode.enabled() && mode.frequencyHz < rateHz / 2) {
            terms.push_back({mode.pole() / rateHz, mode.gain()});
            longestSeconds = std::max(longestSeconds, std::min(30.0, t60Seconds(mode.dampingPerSecond)));
        }
    }
    return {rateHz, {sumOf(terms, samplesIn(options.durationSeconds.value_or(longestSeconds), rateHz))}};
}

} // namespace ringdown
