#include "core/synthesis/noise_voice.h"

#include "core/bank/noise_shaping.h"
#include "core/bank/variation.h"
#include "core/synthesis/kernels.h"

namespace ringdown {
namespace {

constexpr double faintestNoise = 1e-12;
constexpr std::size_t longestSlopeFrames = 512;

} // namespace

NoiseVoice::NoiseVoice(const Instrument& instrument) : instrument_(&instrument) {
    if (!instrument.carriers)
        return;
    const std::vector<double>& widths = instrument.noise.widths;
    for (std::size_t band = 0; band < instrument.carriers->loops.size(); ++band)
        bands_.push_back({bandCentreHz(instrument.carriers->edgesHz, band),
                          widths.empty() ? 0 : static_cast<float>(std::sqrt(widths[band]))});
    layerPowers_.resize(instrument.noise.levelsDb.size());
    bandPowers_.resize(bands_.size());
}

void NoiseVoice::start(std::uint32_t seed, std::size_t frame, double speed) {
    active_ = !bands_.empty();
    if (!active_)
        return;
    for (std::size_t band = 0; band < bands_.size(); ++band) {
        const std::size_t length = instrument_->carriers->loops[band].size() - NoiseCarriers::overlapFrames;
        const std::size_t place = frame + static_cast<std::size_t>(0x1p24 * (1 + scatter(~seed, band)));
        // Far along the same loop is unrelated noise, for the side.
        bands_[band].places = {place % length, (place + length * 3 / 7) % length};
    }
    secondsPerFrame_ = speed / instrument_->sampleRateHz;
    frame_ = slopeEnd_ = frame;
    ending_ = false;
    findEndGains();
    beginSlope();
}

double NoiseVoice::power() const {
    double sum = 0;
    for (const Band& band : bands_)
        sum += band.gain * band.gain;
    return active_ ? sum : 0;
}

void NoiseVoice::findEndGains() {
    const NoiseLayer& noise = instrument_->noise;
    // The last time may fall between two frames.
    const double seconds = std::max(0.0, static_cast<double>(slopeEnd_) * secondsPerFrame_);
    const double lastSeconds = noise.timesSeconds.back();
    ending_ = seconds >= lastSeconds + secondsPerFrame_;
    for (std::size_t band = 0; band < layerPowers_.size(); ++band)
        layerPowers_[band] = ending_ ? 0 : dbToPower(noiseLevelDb(noise, band, std::min(seconds, lastSeconds)));
    shareAmongBands(noise.bandEdgesHz, layerPowers_, pitchRatio_, instrument_->carriers->edgesHz, bandPowers_);
    for (std::size_t band = 0; band < bands_.size(); ++band)
        bands_[band].endGain = std::max(faintestNoise, bands_[band].colour * std::sqrt(bandPowers_[band]));
}

void NoiseVoice::beginSlope() {
    if (ending_) {
        active_ = false;
        return;
    }
    const std::vector<double>& times = instrument_->noise.timesSeconds;
    const auto now = static_cast<double>(frame_);
    const auto next = std::upper_bound(times.begin(), times.end(), (now + 0.5) * secondsPerFrame_);
    const double toNext = next == times.end() ? HUGE_VAL : std::round(*next / secondsPerFrame_ - now);
    const double length = std::clamp(toNext, 1.0, static_cast<double>(longestSlopeFrames));
    slopeEnd_ = frame_ + static_cast<std::size_t>(length);
    for (Band& band : bands_)
        band.gain = band.endGain;
    findEndGains();
    for (Band& band : bands_) {
        // No steeper than the kernel's powers of the step can hold.
        const double nepersPerFrame = std::clamp(std::log(band.endGain / band.gain) / length, -0.7, 0.7);
        band.step = std::exp(nepersPerFrame);
        band.blockStep = std::exp(nepersPerFrame * blockFrames);
    }
}

void NoiseVoice::addBands(Block& mid, Block* side, std::size_t from, std::size_t count) {
    for (std::size_t b = 0; b < bands_.size(); ++b) {
        Band& band = bands_[b];
        const std::vector<float>& loop = instrument_->carriers->loops[b];
        const auto gain = static_cast<float>(band.gain);
        const auto step = static_cast<float>(band.step);
        if (std::max(band.gain, band.endGain) > faintestNoise) {
            addWithSlope({&mid[from], count}, &loop[band.places[0]], gain, step);
            if (side && band.sideGain > 0)
                addWithSlope({&(*side)[from], count}, &loop[band.places[1]], gain * band.sideGain, step);
            band.gain *= count == blockFrames ? band.blockStep : std::pow(band.step, count);
        }
        const std::size_t length = loop.size() - NoiseCarriers::overlapFrames;
        for (std::size_t& place : band.places)
            place += count - (place + count >= length ? length : 0);
    }
}

void NoiseVoice::process(std::span<Block> outputs, std::size_t frames) {
    if (!active_)
        return;
    Block mid{};
    Block side{};
    for (std::size_t done = 0; done < frames && active_;) {
        const std::size_t count = std::min(frames - done, slopeEnd_ - frame_);
        addBands(mid, outputs.size() > 1 ? &side : nullptr, done, count);
        done += count;
        frame_ += count;
        if (frame_ == slopeEnd_)
            beginSlope();
    }
    // The side cancels in the mean of the channels, so an odd one out has none.
    for (std::size_t c = 0; c < outputs.size(); ++c) {
        const float sign = c % 2 == 1 ? -1.0F : c + 1 < outputs.size() ? 1.0F : 0.0F;
        for (std::size_t n = 0; n < frames; ++n)
            outputs[c][n] += mid[n] + sign * side[n];
    }
}

} // namespace ringdown
