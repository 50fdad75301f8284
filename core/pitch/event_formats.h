#pragma once

#include "core/base/midi_message.h"
#include "core/pitch/events.h"

#include <span>
#include <string>
#include <vector>

namespace ringdown {

MidiMessage midiFor(const TrackerEvent& event, int bendRangeSemitones);

/// What a synthesizer must be told before the first note: each string's bend range, if there are bends.
std::vector<MidiMessage> midiPreamble(int strings, int bendRangeSemitones);

/// For a MIDI file. Notes lie where they were played, so the tracker's delay is gone.
std::vector<TimedMidi> midiSequence(std::span<const TrackerEvent> events, int bendRangeSemitones);

// Lines of CSV, with their line ends.
std::string_view eventCsvHeader();
std::string eventCsvRow(const TrackerEvent& event);

} // namespace ringdown
