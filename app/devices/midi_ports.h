#pragma once

#include "core/base/midi_message.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

class RtMidiIn;
class RtMidiOut;

namespace ringdown {

// A port is opened by its name in these lists, or by a part of the name that no other port has. An empty name makes a
// port of our own, called Ringdown, for other programs to connect to. The constructors throw Error.

std::vector<std::string> midiInputNames();
std::vector<std::string> midiOutputNames();

class MidiInput {
public:
    /// Runs on the port's thread, for each channel message.
    using Listener = std::function<void(MidiMessage)>;

    MidiInput(const std::string& portName, Listener listener);
    ~MidiInput();

private:
    Listener listener_;
    std::unique_ptr<RtMidiIn> port_;
};

class MidiOutput {
public:
    explicit MidiOutput(const std::string& portName);
    /// Ends any note that is still on.
    ~MidiOutput();

    /// From one thread at a time. Throws Error.
    void send(MidiMessage message);

private:
    std::unique_ptr<RtMidiOut> port_;
    std::array<std::array<bool, 128>, 16> sounding_{};
};

} // namespace ringdown
