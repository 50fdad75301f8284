#pragma once

#include <array>
#include <span>

namespace ringdown {

/// Keeps stereo within full scale. It looks ahead, so it turns down without clipping, and leaves the rest untouched.
class Limiter {
public:
    static constexpr std::size_t delayFrames = 64;

    explicit Limiter(double sampleRateHz);

    /// Left and right, interleaved. Gives the lowest gain that it used.
    float process(std::span<float> samples);

private:
    static constexpr std::size_t stepFrames = delayFrames / 2;

    void planStep();

    std::array<float, 2 * delayFrames> delayed_{};
    std::size_t frame_ = 0;
    double recovery_; ///< in a step
    double fromGain_ = 1;
    double toGain_ = 1;
};

} // namespace ringdown
