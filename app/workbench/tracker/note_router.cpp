#include "app/workbench/tracker/note_router.h"

#include "core/base/error.h"

#include <utility>

namespace ringdown {

void NoteRouter::setPlaysBank(bool on) {
    const std::scoped_lock lock(mutex_);
    if (playsBank_ != on)
        for (const MidiMessage message : on ? greetings() : endings())
            engine_.send(message);
    playsBank_ = on;
}

void NoteRouter::setPort(const std::optional<std::string>& name) {
    std::unique_lock lock(mutex_);
    for (const MidiMessage message : endings())
        sendToPort(message);
    std::unique_ptr<MidiOutput> port = std::move(port_);
    lock.unlock(); // closing and opening are slow, and notes must go on reaching the bank
    port.reset();
    if (!name)
        return;
    port = std::make_unique<MidiOutput>(*name);
    lock.lock();
    port_ = std::move(port);
    for (const MidiMessage message : greetings())
        sendToPort(message);
}

void NoteRouter::send(MidiMessage message) {
    const std::scoped_lock lock(mutex_);
    Channel& channel = channels_.at(message.channel());
    if (message.kind() == MidiKind::NoteOn || message.kind() == MidiKind::NoteOff)
        channel.note = message.kind() == MidiKind::NoteOn ? std::optional<int>(message.data1) : std::nullopt;
    else if (message.kind() == MidiKind::PitchBend)
        channel.bent = message.bendShare() != 0;
    else if (message.data1 == static_cast<int>(MidiControl::DataEntry))
        channel.bendRangeSemitones = message.data2;
    if (playsBank_)
        engine_.send(message);
    sendToPort(message);
}

void NoteRouter::sendToPort(MidiMessage message) {
    try {
        if (port_)
            port_->send(message);
    } catch (const Error& error) {
        fault_ = error.what();
        port_.reset();
    }
}

std::optional<std::string> NoteRouter::takeFault() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(fault_, std::nullopt);
}

std::vector<MidiMessage> NoteRouter::greetings() const {
    std::vector<MidiMessage> messages;
    for (int number = 0; number < std::ssize(channels_); ++number)
        if (const std::optional<int> range = channels_[number].bendRangeSemitones)
            std::ranges::copy(bendRangeMessages(number, *range), std::back_inserter(messages));
    return messages;
}

std::vector<MidiMessage> NoteRouter::endings() const {
    std::vector<MidiMessage> messages;
    for (int number = 0; number < std::ssize(channels_); ++number) {
        if (const std::optional<int> note = channels_[number].note)
            messages.push_back(MidiMessage::noteOff(number, *note));
        if (channels_[number].bent)
            messages.push_back(MidiMessage::pitchBend(number, 0));
    }
    return messages;
}

void NoteRouter::play(std::vector<TimedMidi> sequence, double fromSeconds) {
    stopPlaying();
    std::ranges::stable_sort(sequence, {}, &TimedMidi::seconds);
    std::erase_if(sequence, [&](const TimedMidi& each) {
        return each.seconds < fromSeconds && each.message.kind() != MidiKind::Control;
    });
    zero_ = Clock::now() - std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(fromSeconds));
    playing_ = true;
    player_ = std::jthread([this, sequence = std::move(sequence)](const std::stop_token& stop) {
        for (auto next = sequence.begin(); next != sequence.end() && !stop.stop_requested();) {
            if (next->seconds <= playheadSeconds().value_or(0))
                send(next++->message);
            else
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        std::unique_lock lock(mutex_);
        const std::vector<MidiMessage> last = endings();
        lock.unlock();
        for (const MidiMessage message : last)
            send(message);
        playing_ = false;
    });
}

std::optional<double> NoteRouter::playheadSeconds() const {
    return playing_ ? std::optional(std::chrono::duration<double>(Clock::now() - zero_).count()) : std::nullopt;
}

} // namespace ringdown
