#include "core/bank/shaping.h"

#include "core/bank/bank_pitch.h"
#include "core/bank/beating.h"
#include "core/bank/blending.h"
#include "core/bank/edits.h"
#include "core/bank/noise_shaping.h"

#include <array>

namespace ringdown {
namespace {

/// Slopes flatten outside hearing, where they would only blow up what cannot be heard.
double octavesAboveKHz(double frequencyHz) {
    return std::log2(std::clamp(frequencyHz, 20.0, 20000.0) / 1000);
}

/// Damping as a power of frequency.
struct DecayLaw {
    double t60AtKHzSeconds = 1;
    double exponent = 0;

    double damping(double hz) const {
        return dampingForT60(t60AtKHzSeconds) * std::exp2(exponent * octavesAboveKHz(hz));
    }
};

/// By Material, after Recorded. Internal friction gives an exponent near 1; the less there is, the more air matters.
constexpr std::array<DecayLaw, 7> materialLaws{
    {{5, 0.5}, {1.6, 0.7}, {0.6, 0.8}, {0.3, 0.85}, {0.15, 1}, {0.08, 1.1}, {0.03, 1.3}}};

/// What the controls are measured from.
struct Bearings {
    double pitchHz = 440;
    double centreOctaves = 0; ///< brightness turns about it, and so changes the loudness little
    DecayLaw decays;          ///< the trend of the modes' own
};

Bearings bearingsOf(const ModeBank& bank) {
    double weights = 0;
    double sumX = 0;
    double sumY = 0;
    double sumXX = 0;
    double sumXY = 0;
    for (const Mode& mode : bank.modes) {
        const double weight = mode.enabled() ? std::sqrt(mode.energy(1)) : 0;
        const double x = octavesAboveKHz(mode.frequencyHz);
        const double y = std::log2(std::max(mode.dampingPerSecond, 0.01));
        weights += weight;
        sumX += weight * x;
        sumY += weight * y;
        sumXX += weight * x * x;
        sumXY += weight * x * y;
    }
    if (weights == 0)
        return {pitchHz(bank)};
    const double x = sumX / weights;
    const double y = sumY / weights;
    constexpr double leastSpread = 0.05; // a narrow cluster says nothing of the slope
    const double slope =
        std::clamp((sumXY / weights - x * y) / std::max(sumXX / weights - x * x, leastSpread), -1.0, 2.0);
    return {pitchHz(bank), x, {t60Seconds(std::exp2(y - slope * x)), slope}};
}

double nearestStep(double ratio, Scale scale) {
    if (scale == Scale::Harmonics || scale == Scale::OddHarmonics) {
        if (ratio < 1)
            return 1 / nearestStep(1 / ratio, scale);
        const double gap = scale == Scale::Harmonics ? 1 : 2;
        const double below = 1 + gap * std::floor((ratio - 1) / gap);
        return ratio * ratio < below * (below + gap) ? below : below + gap;
    }
    constexpr std::array<std::string_view, 6> keys{"xxxxxxxxxxxx", "x.x.xx.x.x.x", "x.xx.x.xx.x.",
                                                   "x.x.x..x.x..", "x......x....", "x..........."};
    const std::string_view steps =
        keys.at(static_cast<std::size_t>(scale) - static_cast<std::size_t>(Scale::Chromatic));
    const double octave = std::floor(std::log2(ratio));
    const double semitones = 12 * (std::log2(ratio) - octave);
    int nearest = 12;
    for (int step = 0; step < 12; ++step)
        if (steps[step] == 'x' && std::abs(step - semitones) < std::abs(nearest - semitones))
            nearest = step;
    return std::exp2(octave + nearest / 12.0);
}

double transposition(const Shape& shape) {
    return std::exp2(shape.pitchSemitones / 12) / shape.size;
}

double frequencyFactor(const Shape& shape, const Bearings& bearings, double hz) {
    const double interval = std::max(hz, 1e-3) / bearings.pitchHz;
    const double stretched = std::pow(interval, shape.stretch);
    const double pulled = shape.pull > 0 ? std::pow(nearestStep(stretched, shape.scale) / stretched, shape.pull) : 1;
    return stretched / interval * pulled * transposition(shape);
}

double materialFactor(const Shape& shape, const Bearings& bearings, double hz) {
    if (shape.material == Material::Recorded)
        return 1;
    return bearings.decays.damping(hz) / materialLaws.at(static_cast<std::size_t>(shape.material) - 1).damping(hz);
}

double decayFactor(const Shape& shape, const Bearings& bearings, double hz) {
    const double octaves = octavesAboveKHz(hz) - octavesAboveKHz(bearings.pitchHz);
    return shape.decay * shape.size * std::exp2(shape.decayTilt * octaves);
}

double gainDb(const Shape& shape, const Bearings& bearings, double hz) {
    return shape.levelDb + shape.brightnessDbPerOctave * (octavesAboveKHz(hz) - bearings.centreOctaves);
}

/// `shapeFor` gives null for a mode to leave alone.
void shapeModes(std::vector<Mode>& modes, const Bearings& bearings,
                const std::function<const Shape*(const Mode&)>& shapeFor) {
    // A pair moves as one, so that pulling it into tune leaves its beating. The pair at the pitch turns about that.
    std::vector<double> centresHz;
    centresHz.reserve(modes.size());
    for (const Mode& mode : modes)
        centresHz.push_back(mode.frequencyHz);
    for (const BeatingPair& pair : beatingPairs(modes)) {
        const bool atPitch = std::abs(pair.centreHz - bearings.pitchHz) < pair.rateHz;
        centresHz[pair.stronger] = centresHz[pair.weaker] = atPitch ? bearings.pitchHz : pair.centreHz;
    }
    for (std::size_t i = 0; i < modes.size(); ++i) {
        Mode& mode = modes[i];
        const Shape* shape = shapeFor(mode);
        if (!shape)
            continue;
        const double hz = centresHz[i];
        const double movedHz = std::lerp(hz, mode.frequencyHz, shape->beating) * frequencyFactor(*shape, bearings, hz);
        const double slower = decayFactor(*shape, bearings, hz) * materialFactor(*shape, bearings, hz);
        mode.frequencyHz = std::clamp(movedHz, 0.0, largestModeValue);
        mode.dampingPerSecond = std::min(mode.dampingPerSecond / slower, largestModeValue);
        mode.amplitude = std::clamp(mode.amplitude * dbToAmplitude(gainDb(*shape, bearings, hz)), -largestModeValue,
                                    largestModeValue);
    }
}

NoiseLayer shapedNoise(const ModeBank& bank, const Bearings& bearings) {
    // A material that rings longer must not draw the click of the strike out into a hiss.
    NoiseLayer noise = lengthened(bank.noise, [&](double hz) {
        return bank.noiseShape.decay * decayFactor(bank.shape, bearings, hz) *
               std::min(materialFactor(bank.shape, bearings, hz), 1.0);
    });
    for (std::size_t band = 0; band < noise.levelsDb.size(); ++band) {
        const double db = bank.noiseShape.levelDb + gainDb(bank.shape, bearings, bandCentreHz(noise.bandEdgesHz, band));
        for (double& levelDb : noise.levelsDb[band])
            levelDb = std::clamp(levelDb + db, silenceDb, -silenceDb);
    }
    return transposition(bank.shape) == 1 ? noise : transposed(noise, transposition(bank.shape));
}

/// Pins the root note too, or making another mode the loudest would retune the keyboard.
void applyModeShapes(ModeBank& bank) {
    const Bearings bearings = bearingsOf(bank);
    const auto root = std::find_if(bank.modes.begin(), bank.modes.end(),
                                   [&](const Mode& mode) { return mode.frequencyHz == bearings.pitchHz; });
    shapeModes(bank.modes, bearings, [&](const Mode& mode) {
        const auto found = bank.modeShapes.find(mode.id);
        return found == bank.modeShapes.end() ? nullptr : &found->second;
    });
    if (!bank.playing.rootNote && root != bank.modes.end())
        bank.playing.rootNote = hzToNote(root->frequencyHz);
}

} // namespace

ModeBank shaped(const ModeBank& bank) {
    ModeBank result = bank;
    if (!bank.modeShapes.empty())
        applyModeShapes(result);
    if (bank.partner.bank && bank.blend != Blend{})
        result = blended(std::move(result), *bank.partner.bank, bank.blend);
    if (bank.shape != Shape{} || bank.noiseShape != NoiseShape{}) {
        const Bearings bearings = bearingsOf(result);
        shapeModes(result.modes, bearings, [&](const Mode&) { return &bank.shape; });
        result.noise = shapedNoise(result, bearings);
        result.playing.rootNote = hzToNote(bearings.pitchHz * transposition(bank.shape));
    }
    result.shape = {};
    result.modeShapes = {};
    result.noiseShape = {};
    result.partner = {};
    result.blend = {};
    return result;
}

Shape shapeOf(const ModeBank& bank, const ModeIds& ids) {
    if (ids.empty())
        return bank.shape;
    const auto found = bank.modeShapes.find(*ids.begin());
    return found == bank.modeShapes.end() ? Shape{} : found->second;
}

void reshape(ModeBank& bank, const ModeIds& ids, const std::function<void(Shape&)>& change) {
    if (ids.empty())
        change(bank.shape);
    for (const Mode& mode : bank.modes)
        if (ids.contains(mode.id))
            change(bank.modeShapes[mode.id]);
    std::erase_if(bank.modeShapes, [](const auto& entry) { return entry.second == Shape{}; });
}

void tuneTo(ModeBank& bank, double note, const ModeIds& ids) {
    ModeBank heard = shaped(bank);
    if (!ids.empty()) {
        std::erase_if(heard.modes, [&](const Mode& mode) { return !ids.contains(mode.id); });
        for (Mode& mode : heard.modes)
            mode.offReason = OffReason::None;
        heard.playing.rootNote.reset();
    }
    const double semitones = note - hzToNote(pitchHz(heard));
    reshape(bank, ids, [semitones](Shape& shape) {
        shape.pitchSemitones = std::clamp(shape.pitchSemitones + semitones, -widestSemitones, widestSemitones);
    });
}

void setPartner(ModeBank& bank, const ModeBank& other) {
    const ModeBank heard = shaped(other);
    ModeBank partner{heard.name, heard.sampleRateHz, 0, heard.durationSeconds, heard.channelCount, {}, heard.noise};
    for (const Mode& mode : heard.modes)
        if (mode.enabled() && partner.modes.size() < mostModes)
            partner.modes.push_back({mode, mode.id, OffReason::None, mode.channelGains});
    if (heard.playing.rootNote)
        partner.playing.rootNote = std::clamp(*heard.playing.rootNote, 0.0, 127.0);
    bank.partner.bank = std::make_shared<ModeBank>(std::move(partner));
}

} // namespace ringdown
