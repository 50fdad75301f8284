#pragma once

#include <optional>

namespace ringdown {

constexpr int midiChannels = 16;

// Times are those of the last input sample that had come when the thing was known.

/// What the tracker makes of one moment, before it is cut into notes.
struct PitchFrame {
    double seconds = 0;
    int channel = 0;
    std::optional<double> pitch; ///< a MIDI note with its fraction
    double periodicityDb = 0;
    double levelDb = 0;
    double trebleDb = 0;
    double attackSeconds = -1; ///< of the last attack
    double attackRiseDb = 0;
};

struct TrackerEvent {
    enum class Kind { On, Off, Bend };

    double seconds = 0;
    Kind kind = Kind::On;
    int channel = 0;
    int note = 0;
    int velocity = 0;         ///< 1 to 127 for On
    double bendSemitones = 0; ///< for Bend
    /// When it was played: for a note, at its attack, somewhat before it was known.
    double playedSeconds = 0;

    bool operator==(const TrackerEvent&) const = default;
};

} // namespace ringdown
