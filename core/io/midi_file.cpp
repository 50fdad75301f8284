#include "core/io/midi_file.h"

#include "core/io/big_endian.h"
#include "core/io/files.h"

namespace ringdown {
namespace {

constexpr std::uint8_t metaEvent = 0xff;
constexpr std::uint8_t metaTempo = 0x51;
constexpr std::uint8_t metaEndOfTrack = 0x2f;
constexpr std::uint32_t usualBeatMicroseconds = 500'000;
constexpr std::size_t mostMidiEvents = 2'000'000;

std::uint32_t variableLength(BigEndianReader& reader) {
    std::uint32_t value = 0;
    for (int i = 0; i < 4; ++i) {
        const auto part = reader.read<std::uint8_t>();
        value = value << 7 | (part & 0x7f);
        if (part < 0x80)
            return value;
    }
    throw Error("the MIDI file is damaged: a number is too long");
}

/// A message, or else a change of tempo.
struct TrackEvent {
    std::uint64_t tick = 0;
    MidiMessage message;
    std::uint32_t beatMicroseconds = 0;
};

/// Gives the tick at which the track ends.
std::uint64_t readTrack(BigEndianReader track, std::uint64_t tick, std::vector<TrackEvent>& events) {
    std::uint8_t runningStatus = 0;
    while (!track.atEnd()) {
        tick += variableLength(track);
        const auto first = track.read<std::uint8_t>();
        if (first == metaEvent) {
            const auto type = track.read<std::uint8_t>();
            BigEndianReader data = track.chunk(variableLength(track));
            if (type == metaEndOfTrack)
                break;
            if (type == metaTempo)
                events.push_back({tick, {}, data.read<std::uint32_t>(3)});
        } else if (first == 0xf0 || first == 0xf7) { // system exclusive
            track.take(variableLength(track));
        } else {
            runningStatus = first >= 0x80 ? first : runningStatus;
            if (runningStatus == 0 || runningStatus >= 0xf0)
                throw Error("the MIDI file is damaged: an event has no meaning");
            MidiMessage message{runningStatus,
                                static_cast<std::uint8_t>((first >= 0x80 ? track.read<std::uint8_t>() : first) & 0x7f)};
            if (message.size() == 3)
                message.data2 = track.read<std::uint8_t>() & 0x7f;
            events.push_back({tick, message});
        }
        if (events.size() > mostMidiEvents)
            throw Error("the MIDI file has more than the limit of " + std::to_string(mostMidiEvents) + " events");
    }
    return tick;
}

double secondsPerTick(std::uint32_t division, std::uint32_t beatMicroseconds) {
    if (division < 0x8000)
        return beatMicroseconds * 1e-6 / division;
    const std::uint32_t framesPerSecond = 256 - (division >> 8); // of time code, where 29 means 29.97
    return 1 / ((framesPerSecond == 29 ? 30 / 1.001 : framesPerSecond) * (division & 0xff));
}

void appendVariableLength(std::string& bytes, std::size_t value) {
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
    BigEndianReader file(bytes.substr(4), "the MIDI file is cut short");
    BigEndianReader header = file.chunk(file.read<std::uint32_t>());
    const bool tracksFollowEachOther = header.read<std::uint16_t>() == 2;
    std::uint32_t tracksLeft = header.read<std::uint16_t>();
    const std::uint32_t division = header.read<std::uint16_t>();
    if ((division < 0x8000 ? division : division & 0xff) == 0)
        throw Error("the MIDI file is damaged: its ticks have no length");

    std::vector<TrackEvent> events;
    for (std::uint64_t endTick = 0; tracksLeft > 0;) {
        const bool isTrack = file.take(4) == "MTrk";
        const BigEndianReader chunk = file.chunk(file.read<std::uint32_t>());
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
    return namingFile(path, [&] { return decodeMidi(bytes); });
}

std::string encodeMidi(std::vector<TimedMidi> messages) {
    constexpr std::uint32_t ticksPerBeat = 960;
    constexpr double lastTick = 0x0fffffff;
    std::stable_sort(messages.begin(), messages.end(), [](auto& a, auto& b) { return a.seconds < b.seconds; });

    std::string track{0, static_cast<char>(metaEvent), metaTempo, 3};
    appendBigEndian(track, usualBeatMicroseconds, 3);
    std::size_t previousTick = 0;
    for (const auto& [seconds, message] : messages) {
        const double ticks = seconds / secondsPerTick(ticksPerBeat, usualBeatMicroseconds);
        const auto tick = static_cast<std::size_t>(std::llround(std::clamp(ticks, 0.0, lastTick)));
        appendVariableLength(track, tick - previousTick);
        previousTick = tick;
        appendBigEndian(track, message.status << 8 | message.data1, 2);
        if (message.size() == 3)
            appendBigEndian(track, message.data2, 1);
    }
    track += {0, static_cast<char>(metaEvent), metaEndOfTrack, 0};

    std::string bytes = "MThd";
    appendBigEndian(bytes, 6, 4);
    for (const std::uint32_t field : {0U, 1U, ticksPerBeat}) // the format, the count of tracks and the division
        appendBigEndian(bytes, field, 2);
    bytes += "MTrk";
    appendBigEndian(bytes, track.size(), 4);
    return bytes + track;
}

void writeMidiFile(const std::filesystem::path& path, const std::vector<TimedMidi>& messages) {
    writeFileAtomically(path, encodeMidi(messages));
}

} // namespace ringdown
