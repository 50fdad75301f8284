#include "core/bank/variation.h"

namespace ringdown {
namespace {

/// The finaliser of SplitMix64.
std::uint64_t stirred(std::uint64_t bits) {
    bits += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

constexpr std::uint64_t afterModeIds = std::uint64_t{1} << 32;

} // namespace

double scatter(std::uint32_t seed, std::uint64_t index) {
    return static_cast<double>(stirred(stirred(seed) + index) >> 11) * 0x1p-52 - 1;
}

Variation::Variation(const Playing& playing, std::uint32_t seed)
    : seed_(seed), frequencyRatio_(std::exp2(playing.varyPitchCents / 1200 * scatter(seed, afterModeIds))),
      dampingRatio_(std::pow(1 + playing.varyDecayPercent / 100, scatter(seed, afterModeIds + 1))),
      reachNepers_(std::log(dbToAmplitude(playing.varyLevelsDb))),
      meanGain_(reachNepers_ > 0 ? std::sqrt(std::sinh(2 * reachNepers_) / (2 * reachNepers_)) : 1) {}

double Variation::gain(ModeId id) const {
    return reachNepers_ > 0 ? std::exp(reachNepers_ * scatter(seed_, id)) / meanGain_ : 1;
}

} // namespace ringdown
