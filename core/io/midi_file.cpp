#include "core/io/midi_file.h"

#include "core/base/error.h"
#include "core/io/files.h"

namespace ringdown {
namespace {

constexpr std::uint8_t metaEvent = 0xff;
constexpr std::uint8_t metaTempo = 0x51;
constexpr std::uint8_t metaEndOfTrack = 0x2f;
constexpr std::uint32_t usualBeatMicroseconds = 500'000;

class MidiBytes {
public:
    explicit MidiBytes(std::string_view bytes) : rest_(bytes) {}

    std::size_t left() const { return rest_.size(); }
    std::string_view take(std::size_t count) {
        if (count > rest_.size())
            throw Error("the MIDI file is cut short");
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }
    std::uint8_t byte() { return static_cast<std::uint8_t>(take(1).front()); }
    std::uint32_t bigEndian(int size) {
        std::uint32_t value = 0;
        for (int i = 0; i < size; ++i)
            value = value << 8 | byte();
        return value;
    }
    std::uint32_t variableLength() {
        std::uint32_t value = 0;
        for (int i = 0; i < 4; ++i) {
            const std::uint8_t part = byte();
            value = value << 7 | (part & 0x7f);
            if (part < 0x80)
                return value;
        }
        throw Error("the MIDI file is damaged: a number is too long");
    }

private:
    std::string_view rest_;
};

/// A message, or else a change of tempo.
struct TrackEvent {
    std::uint64_t tick = 0;
    MidiMessage message;
    std::uint32_t beatMicroseconds = 0;
};

/// Gives the tick at which the track ends.
std::uint64_t readTrack(MidiBytes track, std::uint64_t tick, std::vector<TrackEvent>& events) {
    std::uint8_t runningStatus = 0;
    while (track.left() > 0) {
        tick += track.variableLength();
        const std::uint8_t first = track.byte();
        if (first == metaEvent) {
            const std::uint8_t type = track.byte();
            MidiBytes data(track.take(track.variableLength()));
            if (type == metaEndOfTrack)
                break;
            if (type == metaTempo)
                events.push_back({tick, {}, data.bigEndian(3)});
        } else if (first == 0xf0 || first == 0xf7) { // system exclusive
            track.take(track.variableLength());
        } else {
            runningStatus = first >= 0x80 ? first : runningStatus;
            if (runningStatus == 0 || runningStatus >= 0xf0)
                throw Error("the MIDI file is damaged: an event has no meaning");
            MidiMessage message{runningStatus,
                                static_cast<std::uint8_t>((first >= 0x80 ? track.byte() : first) & 0x7f)};
            if (message.size() == 3)
                message.data2 = track.byte() & 0x7f;
            events.push_back({tick, message});
        }
    }
    return tick;
}

double secondsPerTick(std::uint32_t division, std::uint32_t beatMicroseconds) {
    if (division < 0x8000)
        return beatMicroseconds * 1e-6 / division;
    const std::uint32_t framesPerSecond = 256 - (division >> 8); // of time code, where 29 means 29.97
    return 1 / ((framesPerSecond == 29 ? 30 / 1.001 : framesPerSecond) * (division & 0xff));
}

void putBigEndian(std::string& bytes, std::size_t value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8)
        bytes += static_cast<char>(value >> shift);
}

void putVariableLength(std::string& bytes, std::size_t value) {
    for (int shift = 21; shift > 0; shift -= 7)
        if (value >> shift != 0)
            bytes += static_cast<char>(0x80 | value >> shift);
    bytes += static_cast<char>(value & 0x7f);
}

} // namespace

std::vector<TimedMidi> decodeMidi(std::string_view bytes) {
    if (bytes.starts_with("RIFF")) // an .rmi file wraps the same bytes
        bytes.remove_prefix(std::min(bytes.find("MThd"), bytes.size()));
    if (!bytes.starts_with("MThd"))
        throw Error("this is not a MIDI file");
    MidiBytes file(bytes.substr(4));
    MidiBytes header(file.take(file.bigEndian(4)));
    const bool tracksFollowEachOther = header.bigEndian(2) == 2;
    std::uint32_t tracksLeft = header.bigEndian(2);
    const std::uint32_t division = header.bigEndian(2);
    if ((division < 0x8000 ? division : division & 0xff) == 0)
        throw Error("the MIDI file is damaged: its ticks have no length");

    std::vector<TrackEvent> events;
    for (std::uint64_t endTick = 0; tracksLeft > 0;) {
        const bool isTrack = file.take(4) == "MTrk";
        const MidiBytes chunk(file.take(file.bigEndian(4)));
        if (isTrack) {
            endTick = readTrack(chunk, tracksFollowEachOther ? endTick : 0, events);
            --tracksLeft;
        }
    }
    std::stable_sort(events.begin(), events.end(), [](auto& a, auto& b) { return a.tick < b.tick; });

    std::vector<TimedMidi> messages;
    TrackEvent tempo{0, {}, usualBeatMicroseconds};
    double tempoSeconds = 0;
    for (const TrackEvent& event : events) {
        const double seconds = tempoSeconds + static_cast<double>(event.tick - tempo.tick) *
                                                  secondsPerTick(division, tempo.beatMicroseconds);
        if (event.message.status != 0) {
            messages.push_back({seconds, event.message});
        } else {
            tempo = event;
            tempoSeconds = seconds;
        }
    }
    return messages;
}

std::vector<TimedMidi> readMidiFile(const std::filesystem::path& path) {
    const std::string bytes = readFile(path, 16 << 20);
    try {
        return decodeMidi(bytes);
    } catch (const Error& error) {
        throw Error(path, error.what());
    }
}

std::string encodeMidi(std::vector<TimedMidi> messages) {
    constexpr std::uint32_t ticksPerBeat = 960;
    constexpr double lastTick = 0x0fffffff;
    std::stable_sort(messages.begin(), messages.end(), [](auto& a, auto& b) { return a.seconds < b.seconds; });

    std::string track{0, static_cast<char>(metaEvent), metaTempo, 3};
    putBigEndian(track, usualBeatMicroseconds, 3);
    std::size_t previousTick = 0;
    for (const auto& [seconds, message] : messages) {
        const double ticks = seconds / secondsPerTick(ticksPerBeat, usualBeatMicroseconds);
        const auto tick = static_cast<std::size_t>(std::llround(std::clamp(ticks, 0.0, lastTick)));
        putVariableLength(track, tick - previousTick);
        previousTick = tick;
        putBigEndian(track, message.status << 8 | message.data1, 2);
        if (message.size() == 3)
            putBigEndian(track, message.data2, 1);
    }
    track += {0, static_cast<char>(metaEvent), metaEndOfTrack, 0};

    std::string bytes = "MThd";
    putBigEndian(bytes, 6, 4);
    for (const std::uint32_t field : {0U, 1U, ticksPerBeat}) // the format, the count of tracks and the division
        putBigEndian(bytes, field, 2);
    bytes += "MTrk";
    putBigEndian(bytes, track.size(), 4);
    return bytes + track;
}

void writeMidiFile(const std::filesystem::path& path, const std::vector<TimedMidi>& messages) {
    writeFileAtomically(path, encodeMidi(messages));
}

} // namespace ringdown
