#pragma once

#include "core/synthesis/block.h"
#include "core/synthesis/instrument.h"

namespace ringdown {

/// One hit of an instrument's noise layer. Only the constructor allocates.
class NoiseVoice {
public:
    /// `instrument` must outlive it.
    explicit NoiseVoice(const Instrument& instrument);

    /// Gives each band the gain `gainAt(frequencyHz)`.
    template <class GainAt>
    void setColour(GainAt gainAt) {
        for (Band& band : bands_)
            band.colour = gainAt(band.centreHz);
    }
    /// Heard within some 10 ms, and smoothly.
    void setPitchRatio(double ratio) { pitchRatio_ = ratio; }
    /// Plays from `frame` of the hit on, at `speed` times the layer's pace.
    void start(std::uint32_t seed, std::size_t frame, double speed);
    void stop() { active_ = false; }

    bool active() const { return active_; }
    double power() const;
    /// Adds to the instrument's channels.
    void process(std::span<Block> outputs, std::size_t frames);

private:
    struct Band {
        double centreHz = 0;
        float sideGain = 0;
        double colour = 1;
        std::array<std::size_t, 2> places{}; ///< in its loop, for the mid and the side
        double gain = 0;
        double endGain = 0; ///< of this slope
        double step = 1;    ///< for a frame
        double blockStep = 1;
    };

    void findEndGains();
    void beginSlope();
    void addBands(Block& mid, Block* side, std::size_t from, std::size_t count);

    const Instrument* instrument_;
    std::vector<Band> bands_;
    std::vector<double> layerPowers_;
    std::vector<double> bandPowers_;
    double pitchRatio_ = 1;
    double secondsPerFrame_ = 0;
    std::size_t frame_ = 0;
    std::size_t slopeEnd_ = 0;
    bool ending_ = false;
    bool active_ = false;
};

} // namespace ringdown
