#pragma once

#include "core/bank/controls.h"
#include "core/synthesis/block.h"

#include <cstdint>

namespace ringdown {

/// How long a burst or a scrape lasts. The others are over at once.
double strokeSeconds(const Playing& playing);

/// A sample from outside, made fit to drive resonators, which would keep a NaN for ever.
double safeInput(double sample);

/// The force of one strike. Below its hardness's corner it is as strong, on average, as a unit impulse.
class Exciter {
public:
    /// One that is over.
    Exciter() = default;
    Exciter(const Playing& playing, double noteHz, double sampleRateHz, std::uint32_t seed);

    /// Its strength at a frequency, against that of an impulse.
    double gainAt(double frequencyHz) const;
    /// The next frames, or false if it is over.
    bool generate(Block& force, std::size_t frames);
    void stop() { frame_ = contactFrames_; }

private:
    double contact(std::size_t frame) const;

    ExciterKind kind_ = ExciterKind::Impulse;
    std::uint32_t seed_ = 0;
    double sampleRateHz_ = 1;
    std::size_t contactFrames_ = 0;
    std::size_t frame_ = 0;
    double softness_ = 0; ///< the pole of two low-passes in a row, whose pulse has no gaps in its spectrum
    std::array<double, 2> lowPassed_{};
};

} // namespace ringdown
