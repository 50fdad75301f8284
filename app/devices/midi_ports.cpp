#include "app/devices/midi_ports.h"

#include "app/devices/names.h"
#include "app/devices/quiet.h"
#include "core/base/error.h"

#include <RtMidi.h>

#include <thread>

namespace ringdown {
namespace {

constexpr auto clientName = "Ringdown";

/// One for each MIDI system that is there. Left to choose, RtMidi gives up when the first is missing.
template <class Port>
std::vector<std::unique_ptr<Port>> midiClients() {
    quietSoundLibraries();
    std::vector<RtMidi::Api> apis;
    RtMidi::getCompiledApi(apis);
    std::erase(apis, RtMidi::RTMIDI_DUMMY);
    std::vector<std::unique_ptr<Port>> clients;
    for (const RtMidi::Api api : apis) {
        try {
            clients.push_back(std::make_unique<Port>(api, clientName));
        } catch (const RtMidiError&) {
            continue;
        }
    }
    return clients;
}

template <class Port>
struct PortList {
    MutedErrorStream muted;
    std::vector<std::unique_ptr<Port>> clients = midiClients<Port>();
    std::vector<std::string> names;
    std::vector<std::pair<std::size_t, unsigned>> places; ///< the client and its number for the port

    PortList() {
        for (std::size_t client = 0; client < clients.size(); ++client) {
            for (unsigned port = 0; port < clients[client]->getPortCount(); ++port) {
                names.push_back(clients[client]->getPortName(port));
                places.emplace_back(client, port);
            }
        }
    }
};

template <class Port>
std::unique_ptr<Port> openMidiPort(const std::string& name, const std::string& kind, const std::string& ownName) {
    PortList<Port> list;
    if (!name.empty()) {
        const auto [client, port] = list.places[findByName(list.names, name, kind)];
        try {
            list.clients[client]->openPort(port, ownName);
        } catch (const RtMidiError& error) {
            throw Error('"' + name + "\" cannot be opened: " + error.getMessage());
        }
        return std::move(list.clients[client]);
    }
    for (std::unique_ptr<Port>& client : list.clients) {
        try {
            client->openVirtualPort(ownName);
            return std::move(client);
        } catch (const RtMidiError&) {
            continue;
        }
    }
    throw Error("a " + kind + " cannot be made: no MIDI system is running");
}

void onMidiBytes(double, std::vector<unsigned char>* bytes, void* listener) {
    if (bytes->size() < 2 || bytes->front() < 0x80 || bytes->front() >= 0xf0)
        return;
    const MidiMessage message = MidiMessage::of(MidiKind{bytes->front() >> 4}, bytes->front(), (*bytes)[1],
                                                bytes->size() > 2 ? (*bytes)[2] : 0);
    (*static_cast<MidiInput::Listener*>(listener))(message);
}

} // namespace

std::vector<std::string> midiInputNames() {
    return PortList<RtMidiIn>().names;
}

std::vector<std::string> midiOutputNames() {
    return PortList<RtMidiOut>().names;
}

MidiInput::MidiInput(const std::string& portName, Listener listener)
    : listener_(std::move(listener)), port_(openMidiPort<RtMidiIn>(portName, "MIDI input", "in")) {
    port_->setCallback(onMidiBytes, &listener_);
}

MidiInput::~MidiInput() = default;

MidiOutput::MidiOutput(const std::string& portName) : port_(openMidiPort<RtMidiOut>(portName, "MIDI output", "out")) {}

MidiOutput::~MidiOutput() {
    try {
        for (int channel = 0; channel < std::ssize(sounding_); ++channel)
            for (int note = 0; note < std::ssize(sounding_[channel]); ++note)
                if (sounding_[channel][note])
                    send(MidiMessage::noteOff(channel, note));
    } catch (const Error&) {
        return; // the port has gone, and its notes with it
    }
    // JACK passes messages on in its next cycle, and loses them if the port has gone by the end of it.
    std::this_thread::sleep_for(std::chrono::milliseconds(150));
}

void MidiOutput::send(MidiMessage message) {
    if (message.kind() == MidiKind::NoteOn || message.kind() == MidiKind::NoteOff)
        sounding_[message.channel()][message.data1 & 127] = message.kind() == MidiKind::NoteOn;
    const std::array bytes{message.status, message.data1, message.data2};
    try {
        port_->sendMessage(bytes.data(), message.size());
    } catch (const RtMidiError& error) {
        throw Error("MIDI cannot be sent: " + error.getMessage());
    }
}

} // namespace ringdown
