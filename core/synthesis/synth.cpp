#include "core/synthesis/synth.h"

#include <functional>

namespace ringdown {

double Synth::Controllers::bendRatio() const {
    return std::exp2(bendShare * bendRangeSemitones / 12);
}

Synth::Synth(const std::shared_ptr<const Instrument>& instrument, std::size_t voiceLimit, std::uint32_t seed)
    : instrument_(instrument), voiceLimit_(std::clamp<std::size_t>(voiceLimit, 1, mostVoices)), seed_(seed) {
    constexpr std::size_t forFading = 12;
    slots_.resize(mostVoices + forFading, {Voice(instrument)});
}

void Synth::takeOver(const Synth& old) {
    seed_ = old.seed_;
    controllers_ = old.controllers_;
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        slots_[i].key = old.slots_[i].key;
        slots_[i].voice.takeOver(old.slots_[i].voice);
    }
}

void Synth::handle(MidiMessage message) {
    const int channel = message.channel();
    if (message.kind() == MidiKind::NoteOn) {
        strike(channel, message.data1, message.data2);
    } else if (message.kind() == MidiKind::NoteOff) {
        for (Slot& slot : slots_)
            if (slot.key.channel == channel && slot.key.note == message.data1)
                release(slot);
    } else if (message.kind() == MidiKind::PitchBend) {
        controllers_[channel].bendShare = message.bendShare();
    } else if (message.kind() == MidiKind::Control) {
        control(channel, MidiControl{message.data1}, message.data2);
    }
}

void Synth::silence() {
    std::for_each(slots_.begin(), slots_.end(), steal);
}

std::size_t Synth::voiceCount() const {
    return std::count_if(slots_.begin(), slots_.end(), [](const Slot& slot) { return slot.voice.active(); });
}

void Synth::process(std::span<Block> outputs, std::size_t frames) {
    for (auto& [voice, key] : slots_) {
        if (!voice.active())
            continue;
        voice.bend(controllers_[key.channel].bendRatio());
        voice.process(outputs, frames);
    }
}

void Synth::strike(int channel, int note, int velocity) {
    Slot& slot = freeSlot();
    slot.key = {channel, note, KeyState::Down};
    slot.voice.start({noteToHz(note) / instrument_->rootHz, velocity / 127.0, seed_++});
}

Synth::Slot& Synth::freeSlot() {
    const auto playing = [](const Slot& slot) { return slot.voice.active() && slot.key.state != KeyState::Stolen; };
    const auto quietest = [this](auto among) -> Slot& {
        Slot* found = &slots_.front();
        double least = HUGE_VAL;
        for (Slot& slot : slots_) {
            if (!among(slot))
                continue;
            // A key that is still down is missed more.
            const double worth = slot.voice.loudness() * (slot.key.state == KeyState::Down ? 10 : 1);
            if (worth < least) {
                least = worth;
                found = &slot;
            }
        }
        return *found;
    };
    if (static_cast<std::size_t>(std::count_if(slots_.begin(), slots_.end(), playing)) >= voiceLimit_)
        steal(quietest(playing));
    const auto idle = std::find_if(slots_.begin(), slots_.end(), [](const Slot& slot) { return !slot.voice.active(); });
    return idle != slots_.end() ? *idle : quietest(std::not_fn(playing));
}

void Synth::release(Slot& slot) {
    if (slot.key.state != KeyState::Down && slot.key.state != KeyState::Sustained)
        return;
    slot.key.state = controllers_[slot.key.channel].sustain ? KeyState::Sustained : KeyState::Up;
    if (slot.key.state == KeyState::Up)
        slot.voice.damp(releaseDampingPerSecond(instrument_->playing));
}

void Synth::steal(Slot& slot) {
    slot.key.state = KeyState::Stolen;
    slot.voice.damp(dampingForT60(0.02));
}

void Synth::control(int channel, MidiControl number, int value) {
    Controllers& controllers = controllers_[channel];
    const bool setsBendRange = controllers.parameter == std::array{0, 0};
    if (number == MidiControl::Sustain)
        controllers.sustain = value >= 64;
    else if (number == MidiControl::Parameter || number == MidiControl::ParameterFine)
        controllers.parameter[number == MidiControl::Parameter ? 0 : 1] = value;
    else if (number == MidiControl::Unregistered || number == MidiControl::UnregisteredFine)
        controllers.parameter = Controllers().parameter;
    else if (number == MidiControl::DataEntry && setsBendRange)
        controllers.bendRangeSemitones = value;
    else if (number == MidiControl::DataEntryFine && setsBendRange)
        controllers.bendRangeSemitones = std::floor(controllers.bendRangeSemitones) + std::min(value, 99) / 100.0;
    else if (number == MidiControl::ResetControls)
        controllers = {.bendRangeSemitones = controllers.bendRangeSemitones};

    for (Slot& slot : slots_) {
        if (slot.key.channel != channel)
            continue;
        if (number == MidiControl::AllSoundOff)
            steal(slot);
        else if (number == MidiControl::AllNotesOff || slot.key.state == KeyState::Sustained)
            release(slot);
    }
}

} // namespace ringdown
