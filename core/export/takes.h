#pragma once

#include "core/export/targets.h"
#include "core/synthesis/render.h"

namespace ringdown {

// What the targets that render sound have in common.

/// Whether one hit differs from the next in its modes.
bool varies(const Playing& playing);

/// The job's bank, for that many hits of one note. If they would all be alike, it is given a slight variation, with
/// this much of pitch.
std::shared_ptr<const ModeBank> bankForHits(const ExportJob& job, int hitCount, double pitchCents);

/// The sound of hit number `hit` as the settings ask for it. `options` gives its parts, note and velocity.
std::function<Sound()> takeOf(std::shared_ptr<const ModeBank> bank, const ExportSettings& settings,
                              RenderOptions options, std::size_t hit);

/// Cuts or pads a sound to the settings' duration, if they have one, and ends it with a short fade.
Sound fittedToDuration(Sound sound, const ExportSettings& settings);

/// As in "07".
std::string zeroPadded(int number, std::size_t digits);

/// The lowest and highest keys of a sampled instrument.
std::pair<int, int> keyRangeOf(const ModeBank& heard, const ExportSettings& settings);

/// One sample of an instrument, and where it plays.
struct Zone {
    int key, lowKey, highKey;
    int lowVelocity, highVelocity;
    int turn; ///< among the round robins, from 1
    ExportFile sample;
};

/// The samples of soft layers are as loud as the hardest: they bring the tone, and the sampler brings the level.
/// Throws an Error if the range has no keys.
std::vector<Zone> zonesOf(const ExportJob& job);

/// The instrument's own file, and then its samples.
ExportFiles withSamples(ExportFile instrument, const std::vector<Zone>& zones);

} // namespace ringdown
