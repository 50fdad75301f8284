#pragma once

#include "core/base/midi_message.h"
#include "core/synthesis/voice.h"

namespace ringdown {

/// Plays an instrument from MIDI, on all channels. Only the constructor allocates.
class Synth {
public:
    static constexpr std::size_t mostVoices = 32;

    /// Once `voiceLimit` notes ring, the quietest fades to make room. The first hit has `seed`, and the next one more.
    explicit Synth(const std::shared_ptr<const Instrument>& instrument, std::size_t voiceLimit = mostVoices,
                   std::uint32_t seed = 0);

    /// Carries on the notes and controllers of a synth with another instrument.
    void takeOver(const Synth& old);
    void handle(MidiMessage message);
    /// Fades every note out.
    void silence();

    std::size_t voiceCount() const;
    /// Adds to the outputs.
    void process(std::span<Block> outputs, std::size_t frames);

private:
    enum class KeyState { Down, Sustained, Up, Stolen };

    struct Key {
        int channel = 0;
        int note = 0;
        KeyState state = KeyState::Up;
    };

    struct Slot {
        Voice voice;
        Key key;
    };

    struct Controllers {
        bool sustain = false;
        double bendShare = 0;
        double bendRangeSemitones = 2;
        std::array<int, 2> parameter{127, 127};

        double bendRatio() const;
    };

    void strike(int channel, int note, int velocity);
    Slot& freeSlot();
    void release(Slot& slot);
    static void steal(Slot& slot);
    void control(int channel, MidiControl number, int value);

    std::shared_ptr<const Instrument> instrument_;
    std::size_t voiceLimit_;
    std::uint32_t seed_;
    std::vector<Slot> slots_;
    std::array<Controllers, 16> controllers_;
};

} // namespace ringdown
