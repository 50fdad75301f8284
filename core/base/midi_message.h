#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace ringdown {

enum class MidiKind { NoteOff = 8, NoteOn, KeyPressure, Control, Program, ChannelPressure, PitchBend };

enum class MidiControl {
    DataEntry = 6,
    DataEntryFine = 38,
    Sustain = 64,
    UnregisteredFine = 98,
    Unregistered = 99,
    ParameterFine = 100,
    Parameter = 101,
    AllSoundOff = 120,
    ResetControls = 121,
    AllNotesOff = 123,
};

/// A channel message, as on the wire. Channels count from 0.
struct MidiMessage {
    std::uint8_t status = 0;
    std::uint8_t data1 = 0;
    std::uint8_t data2 = 0;

    /// Holds the data to 0..127.
    static MidiMessage of(MidiKind kind, int channel, int first, int second) {
        return {static_cast<std::uint8_t>(static_cast<int>(kind) << 4 | (channel & 15)),
                static_cast<std::uint8_t>(std::clamp(first, 0, 127)),
                static_cast<std::uint8_t>(std::clamp(second, 0, 127))};
    }
    static MidiMessage noteOn(int channel, int note, int velocity) {
        return of(MidiKind::NoteOn, channel, note, std::max(velocity, 1));
    }
    static MidiMessage noteOff(int channel, int note) { return of(MidiKind::NoteOff, channel, note, 0); }
    static MidiMessage control(int channel, MidiControl number, int value) {
        return of(MidiKind::Control, channel, static_cast<int>(number), value);
    }
    /// `share` of the bend range, from -1 to 1.
    static MidiMessage pitchBend(int channel, double share) {
        const auto value = static_cast<int>(std::clamp(std::round(8192 * (share + 1)), 0.0, 16383.0));
        return of(MidiKind::PitchBend, channel, value & 127, value >> 7);
    }

    /// A note-on with no velocity is a note-off.
    MidiKind kind() const { return status >> 4 == 9 && data2 == 0 ? MidiKind::NoteOff : MidiKind{status >> 4}; }
    int channel() const { return status & 15; }
    double bendShare() const { return (data2 * 128 + data1) / 8192.0 - 1; }
    /// In bytes, with the status.
    std::size_t size() const { return kind() == MidiKind::Program || kind() == MidiKind::ChannelPressure ? 2 : 3; }
    bool operator==(const MidiMessage&) const = default;
};

/// Sets a channel's pitch bend range, which is registered parameter 0, and closes the parameter again.
inline std::array<MidiMessage, 6> bendRangeMessages(int channel, double semitones) {
    const auto cents = static_cast<int>(std::lround(100 * semitones));
    const auto set = [channel](MidiControl number, int value) { return MidiMessage::control(channel, number, value); };
    return {set(MidiControl::Parameter, 0),           set(MidiControl::ParameterFine, 0),
            set(MidiControl::DataEntry, cents / 100), set(MidiControl::DataEntryFine, cents % 100),
            set(MidiControl::Parameter, 127),         set(MidiControl::ParameterFine, 127)};
}

struct TimedMidi {
    double seconds = 0;
    MidiMessage message;

    bool operator==(const TimedMidi&) const = default;
};

} // namespace ringdown
